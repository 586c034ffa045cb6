"""What a strategy is, and the named presets."""
