"""Exact and approximate numbers, Pauli strings and Clifford frames."""
