"""A path, a Sound or an array becomes samples."""
