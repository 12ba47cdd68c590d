from srel.cli import main

raise SystemExit(main())
