"""The work that the terminal UI does off its own thread: watching files, building and running suites."""
