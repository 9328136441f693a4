"""TextGrids and other label files; tiers and speakers; alphabets."""
