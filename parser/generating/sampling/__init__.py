"""Sampling: random sentences, grown from the rules and the common words. `sampler` is the way in."""
