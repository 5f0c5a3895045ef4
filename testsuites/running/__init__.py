"""Running items on all cores, and holding each result against what the item expects."""
