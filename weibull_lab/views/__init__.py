"""What a reader sees: probability paper, plots, tables and widgets."""
