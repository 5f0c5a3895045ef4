"""Learning which of a sentence's trees comes first. The grammar alone decides which trees there are."""
