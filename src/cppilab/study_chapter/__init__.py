"""The chapter of a user's study: which strategy to run, and how likely it is to fail."""
