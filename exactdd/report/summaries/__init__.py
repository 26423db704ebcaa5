"""Results in words and tables, alike on the terminal and in a report."""
