"""The meta-morph compiler: from the files that a linguist edits to transducers in the cache."""
