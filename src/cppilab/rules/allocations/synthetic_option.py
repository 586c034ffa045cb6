"""The fund that replicates its option."""

from cppilab.rules.allocations._call import Call


class SyntheticOption(Call):
    """Trades to the option fund's delta on each review. The hedge's error can break the guarantee."""
