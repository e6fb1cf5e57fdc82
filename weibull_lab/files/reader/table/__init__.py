"""Where the table is in the grid: its header and its body, without titles and totals."""
