"""Runs that are stored, resumed and spread over workers, and the paper's experiments."""
