"""The kinds of files that hold a table. Each is turned into a `Table` of text."""
