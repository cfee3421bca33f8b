"""The Patterns page's own parts."""
