"""One module per command: `declare` adds its flags, and `run` does its work.

Scripts depend on the flags: add freely, rename nothing. The engine is imported only inside `run`,
so that `--help` and the dashboard do not wait for it.
"""
