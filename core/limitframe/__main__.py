from limitframe.cli import main

raise SystemExit(main())
