from lattice_regression.cli.main import main

raise SystemExit(main())
