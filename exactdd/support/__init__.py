"""What every layer needs: limits, budgets, files and display hooks."""
