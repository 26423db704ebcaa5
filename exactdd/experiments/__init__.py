"""Runs that are stored, resumed and spread over workers, and the paper's experiments."""

DEFAULT_FUZZ_SECONDS = 60.0
