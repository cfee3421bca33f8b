"""PNML: its reader and its writer."""
