"""From tracks and labels to rows: measuring, doubt, decisions, normalising, summaries and tiers."""
