"""Process models: any source in, a Net out, and back."""
