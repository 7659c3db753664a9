from tdtsp_web.cli import main

raise SystemExit(main())
