"""The compiled modules, one for each folder of `kernel/`, and their stubs. `support.engine` says when to use them."""
