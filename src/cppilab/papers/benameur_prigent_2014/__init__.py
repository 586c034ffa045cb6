"""Ben Ameur and Prigent (2014): gap risk under conditional multiples."""
