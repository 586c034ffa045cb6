"""Prices, rates and curves from outside services, and their store."""
