"""Floor rules: what is promised, and how the margin above it is revised."""
