"""Clauses on top of a cushion allocation. Each is in force once the parameter of its name is set."""
