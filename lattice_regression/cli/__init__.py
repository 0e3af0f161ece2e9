"""The `latreg` command, one file to a subcommand."""
