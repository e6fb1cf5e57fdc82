"""Reads life data in four stages: load the cells, find the table, give its columns roles, and make the rows."""
