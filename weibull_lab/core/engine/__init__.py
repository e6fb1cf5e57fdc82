"""The batch numerics behind core/: searches, Newton steps and simulation.

Nothing here defines a method or speaks to the user. Each kernel works on many samples at once, states how it follows
from the formula in core/, and is tested against that formula. Shapes, scales and thresholds go in and come out.
"""
