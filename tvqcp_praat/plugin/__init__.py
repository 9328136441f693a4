"""The engine's side of the Praat plugin, and its installer."""
