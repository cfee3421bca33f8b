"""Event logs: any source in, a Log out. Nothing here knows a net."""
