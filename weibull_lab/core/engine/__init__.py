"""The batch numerics behind core/: searches, Newton steps and simulation.

Nothing here defines a method or speaks to the user. Each kernel works on many samples at once, states how it follows
from the formula in core/, and is tested against that formula.

surface, climb            parallel lines of either family: groups, laws and the lognormal
trials, gamma             the weighed models of the default bounds
weibull_peak, profile     one Weibull at many thresholds
lines, search             least squares, and the search for a threshold
"""
