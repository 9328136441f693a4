"""One source all the way to its table or its tiers. `finishing.py` lists the table's steps."""
