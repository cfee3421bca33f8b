"""Nets, partial orders, alignments and score bars, as SVG and HTML."""
