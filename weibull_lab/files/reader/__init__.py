"""Everything that interprets a user's file."""
