"""Stabilizer groups and nullities, computed without a diagram."""
