"""Where trials run. Each one runs in a child process that is watched, and replaced when it dies."""
