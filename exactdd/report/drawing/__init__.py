"""Circuits, diagrams and plots as pictures."""
