"""What the paper shows besides its studies."""
