"""The engine's last step: a small network that corrects what the place of recording spoiled."""
