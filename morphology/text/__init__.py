"""Text before it is analysed: the script, tokens, sentences and romanisation."""
