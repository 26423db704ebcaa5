"""The compiled modules, one for each folder of `kernel/`, and their type stubs. `support.engine` says when to use them."""
