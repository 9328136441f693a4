"""The last step of the engine: a small network that corrects what the place of recording spoiled."""
