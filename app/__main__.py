"""For launchers, which know where Python is but not where its scripts are."""

from isotach.app.main import main

raise SystemExit(main())
