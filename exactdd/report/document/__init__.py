"""One document model, written as HTML and as Markdown."""
