"""From folders to jobs: pairing, resuming and workers."""
