"""Samples in, Track out. `pipeline` is the method; each other module is one of its steps."""
