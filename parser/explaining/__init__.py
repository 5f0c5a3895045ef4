"""Why a sentence has no parse, why its best tree won, and what tells its trees apart."""
