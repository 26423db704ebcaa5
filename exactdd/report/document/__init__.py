"""One document model, written as HTML, Markdown and LaTeX."""
