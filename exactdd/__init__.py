"""Check theorems about quantum decision diagrams."""
