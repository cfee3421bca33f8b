"""Where the parts of a drawing go, for pages and for exported diagrams."""
