"""Results as sentences and numbers."""
