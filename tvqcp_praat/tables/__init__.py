"""Any table file to typed columns and back: the one place that knows how people save tables."""
