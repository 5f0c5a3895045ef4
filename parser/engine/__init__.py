"""The chart parser: from the lattice of readings, through the rules as a machine, to the packed forest."""

from ...core.compiled import prefer_compiled

prefer_compiled(__name__, __path__)
