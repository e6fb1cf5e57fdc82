"""The batch numerics behind core/: searches, Newton steps and simulation."""
