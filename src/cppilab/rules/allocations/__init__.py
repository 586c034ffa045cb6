"""Allocations: how the amount in the risky asset is set."""
