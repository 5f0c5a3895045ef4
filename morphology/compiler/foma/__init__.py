"""The foma back end: checking foma source, writing lexc, and compiling both in a child process."""
