"""The kit's version. An installer's record of it is missing in a bare checkout, and goes stale with a pull."""

VERSION = "0.3.0"  # as in pyproject.toml
