"""`python -m isotach.app` is the `isotach` command."""

import sys

from isotach.app.main import main

sys.exit(main())
