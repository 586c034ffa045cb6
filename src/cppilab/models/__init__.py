"""Path models: bootstraps, diffusions, jumps and GARCH."""
