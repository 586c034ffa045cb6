"""The rules that a fund is composed of, one to a file. `rule.py` says what a rule is."""
