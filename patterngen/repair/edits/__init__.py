"""The kinds of edit, and the tools that they build a changed net with."""
