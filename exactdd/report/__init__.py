"""Reports, plots and drawings."""
