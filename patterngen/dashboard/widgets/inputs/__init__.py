"""Getting a log and models in, from any page."""
