"""Rows to fewer rows: choosing, normalising, means and the vowel space."""
