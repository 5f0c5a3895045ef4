"""The chart parser: from the lattice of readings, through the rules as a machine, to the packed forest."""
