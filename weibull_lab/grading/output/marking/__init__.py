"""The page on which an instructor marks one set."""
