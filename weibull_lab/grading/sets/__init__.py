"""The problem sets: their sources, their versions, and what a check records."""
