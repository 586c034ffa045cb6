"""Pure functions of returns and final values, with standard errors."""
