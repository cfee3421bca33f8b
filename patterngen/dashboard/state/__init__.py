"""What the server keeps for each browser, and the work that runs beside the pages."""
