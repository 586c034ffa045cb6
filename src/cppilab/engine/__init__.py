"""The compiled kernel, and the plain reference it is tested against."""
