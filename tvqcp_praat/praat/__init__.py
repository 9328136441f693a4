"""Parselmouth's objects."""
