"""Multiple rules: how much is invested for each unit of cushion."""
