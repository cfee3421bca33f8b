"""Moments as people write them, and their parsing."""
