"""A sketch's figures in well under a millisecond, for a search that tries very many."""
