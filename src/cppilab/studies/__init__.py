"""Studies: strategies compared on simulated paths and on history."""
