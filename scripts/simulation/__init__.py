"""The simulated log, and writing logs as files."""
