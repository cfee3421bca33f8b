"""The Improve page's own parts."""
