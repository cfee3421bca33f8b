"""Readers and writers: bytes in, a Log or a Net out, with notices."""
