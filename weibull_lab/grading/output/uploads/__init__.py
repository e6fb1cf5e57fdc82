"""The files that take grades and feedback back to the learning platform."""
