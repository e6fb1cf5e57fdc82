"""What runs a course: checks, exercises, the command line, the HTML edition and problem sets."""
