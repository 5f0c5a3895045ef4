"""Tools built on the analyser and generator: spelling, names, numbers, concordances, paradigms and export."""
