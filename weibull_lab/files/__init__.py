"""What comes from disk: the examples, the published numbers and the files that users bring."""
