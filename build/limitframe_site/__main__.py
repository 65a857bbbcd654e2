from limitframe_site.cli import main

raise SystemExit(main())
