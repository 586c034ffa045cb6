"""The computations behind the exhibits."""
