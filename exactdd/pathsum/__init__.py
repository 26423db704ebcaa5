"""Exact amplitudes and expectation values with no state: a circuit as a sum over paths, reduced and then added up."""
