"""What was seen: life data, its parts, and its ranks."""
