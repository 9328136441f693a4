"""One source all the way to its table or its tiers: rows, then decisions, then normalising."""
