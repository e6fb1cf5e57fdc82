"""The statistics, in NumPy and SciPy only."""
