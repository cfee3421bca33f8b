"""Results as files: CSV and the report."""
