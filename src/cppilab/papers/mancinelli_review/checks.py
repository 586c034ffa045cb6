"""A closed form beside its Monte Carlo estimate: the row that every worked example makes."""

from typing import NamedTuple

from cppilab.core.spec import digest
from cppilab.measures.estimate import Estimate
from cppilab.models.spec import Jumps

Check = dict[str, str | float]


class Case(NamedTuple):
    """The table, and the heading in it, that some checks stand under."""

    table: str
    name: str

    def check(self, quantity: str, exact: float, estimate: Estimate) -> Check:
        """A row of an experiment's `checks`."""
        return {
            "table": self.table,
            "case": self.name,
            "quantity": quantity,
            "exact": exact,
            **estimate._asdict(),
        }

    def seed(self, seed: int) -> int:
        """The case's own seed, so that no two cases share their luck."""
        return int(digest([seed, *self]), 16)


def jumps_name(jumps: Jumps | None) -> str:
    """A heading for a law of jumps."""
    return f"{jumps.kind.capitalize()} jumps" if jumps else "No jumps"
