"""The local server and its page, for checking the vowels of a table."""
