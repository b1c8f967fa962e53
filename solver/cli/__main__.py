"""`python -m solver.cli` is the `antplan` command."""

import sys

from solver.cli.main import main

sys.exit(main())
