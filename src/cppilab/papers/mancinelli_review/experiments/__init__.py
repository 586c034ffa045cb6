"""The worked examples, one module a job."""
