"""A net's block-structured parts as process trees, and the way back into the net."""
