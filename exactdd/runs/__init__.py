"""Runs that are stored, resumed and spread over workers."""

DEFAULT_FUZZ_SECONDS = 60.0
