"""Portfolio insurance."""
