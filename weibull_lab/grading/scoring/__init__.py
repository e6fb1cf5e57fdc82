"""From a notebook to its points, by its records or by a confined run."""
