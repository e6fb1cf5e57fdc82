"""Several models, modes, groups or stresses, and forecasts."""
