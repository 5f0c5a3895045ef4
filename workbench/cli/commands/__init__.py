"""One module for each command, named as the command is, with the click command in `command`."""
