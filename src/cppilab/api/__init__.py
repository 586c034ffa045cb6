"""What `import cppilab` offers: a pandas Series in, data frames out."""
