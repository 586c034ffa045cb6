"""Closed forms, bounds on the multiple, and option prices."""
