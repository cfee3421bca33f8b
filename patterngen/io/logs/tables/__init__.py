"""Logs with one row per event: CSV, XLSX, Parquet and DataFrames."""
