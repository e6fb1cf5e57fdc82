"""From the columns and their roles to rows of lower, upper and count."""
