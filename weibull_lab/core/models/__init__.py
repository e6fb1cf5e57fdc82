"""The distributions, and the likelihood that ties them to data."""
