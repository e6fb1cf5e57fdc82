"""`python -m weibull_lab`, for when the `weibull-lab` command is not on the PATH."""

import sys

from .cli import main

if __name__ == "__main__":
    sys.exit(main())
