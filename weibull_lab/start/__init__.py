"""A student's own copy of the lessons: making it, correcting it and opening it."""
