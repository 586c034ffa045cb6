"""Lacoste and Longin: the option method against the cushion method."""
