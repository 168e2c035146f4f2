"""``python -m casbridge``."""

import sys

from casbridge._cli.main import main

if __name__ == "__main__":
    sys.exit(main())
