"""From the files that were handed in to one submission for each student and set."""
