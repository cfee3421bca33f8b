"""Edits that take runs away, one module per family."""
