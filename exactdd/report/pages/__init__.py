"""The reports of runs, analyses and experiments."""
