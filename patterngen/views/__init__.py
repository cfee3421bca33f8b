"""Results in; sentences, SVG, charts, tables and HTML out.

Nothing is imported here, so that the command line can word a verdict without pandas or Plotly.
"""
