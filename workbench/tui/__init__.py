"""The terminal UI. `app.Workbench` is the way in; this file stays empty so that a build process need not load it."""
