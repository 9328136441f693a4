"""Pictures of tracks and of vowels."""
