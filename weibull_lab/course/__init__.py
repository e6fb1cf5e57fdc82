"""Only the entry point of release 0.1.0 is left here."""
