"""Quizzes without Python, drawn from the lessons' question bank: for Canvas, for Moodle, or on paper."""
