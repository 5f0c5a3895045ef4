"""From one derivation in the forest to a parse: the flat tree, subjects, arguments, diagnostics and fragments."""
