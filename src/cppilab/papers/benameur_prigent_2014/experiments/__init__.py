"""The closed forms, and the model on history."""
