"""Claims, the families they are checked on, and the evidence for each verdict."""
