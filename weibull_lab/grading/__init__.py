"""Personal problem sets, handed out and graded through nbgrader."""
