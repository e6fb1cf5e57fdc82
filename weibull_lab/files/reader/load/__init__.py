"""From text, a workbook or a DataFrame to a grid of cells."""
