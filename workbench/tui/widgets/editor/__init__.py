"""The text editor of the Edit pane."""
