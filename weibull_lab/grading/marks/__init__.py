"""The instructor's points, comments and decisions, from marks.csv and from the marking pages."""
