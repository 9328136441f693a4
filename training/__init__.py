"""Makes the weights of the compensator. `python -m training --help` says how."""
