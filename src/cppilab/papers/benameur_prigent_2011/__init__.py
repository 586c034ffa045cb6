"""Ben Ameur and Prigent (2011): CPPI with a conditional floor."""
