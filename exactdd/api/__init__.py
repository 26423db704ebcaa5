"""The public functions that join a search, a run and a report."""
