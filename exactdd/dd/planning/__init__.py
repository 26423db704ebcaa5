"""The fastest way to the final state, when the states on the way do not matter."""
