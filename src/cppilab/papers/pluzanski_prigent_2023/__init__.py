"""Pluzanski and Prigent (2023): margin-based CPPI with a minimum exposure."""
