"""Who speaks, and on which channel. `precedence.py` has the one order in which that is decided."""
