"""What `grade` writes: the summary, the sheet, the marking pages, the feedback and the uploads."""
