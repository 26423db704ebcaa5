"""Gates, circuits, their counts, and the file formats."""
