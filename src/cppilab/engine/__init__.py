"""Runs a fund's rules: as plain Python on a few paths, and compiled on many."""
