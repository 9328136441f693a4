"""Scores, and speech whose formants are known."""
