"""Mancinelli: Managing cash-in risk embedded in portfolio insurance strategies, a review."""
