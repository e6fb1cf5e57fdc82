"""The course folder, and the people in it."""
