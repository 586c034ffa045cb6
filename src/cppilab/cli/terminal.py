"""What commands print. Users' text is never read as markup."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from rich.console import Console
from rich.table import Table

if TYPE_CHECKING:
    import pandas as pd


def console(*, stderr: bool = False) -> Console:
    return Console(stderr=stderr, markup=False, emoji=False, highlight=False)


def tell(lines: Iterable[str], prefix: str = "") -> None:
    """Print notes on standard error, which keeps them out of piped results."""
    for line in lines:
        print(prefix + line, file=sys.stderr)


def show_csv(frame: "pd.DataFrame") -> None:
    """Print numbers by ISO date, with all their digits."""
    sys.stdout.write(frame.to_csv(index_label="date", date_format="%Y-%m-%d", lineterminator="\n"))


def show_rows(title: str, rows: Iterable[Sequence[str]], headings: Sequence[str] = ()) -> None:
    """Print a title, then aligned columns, of which only the last wraps."""
    rows = list(rows)
    table = Table(box=None, show_header=bool(headings), padding=(0, 0, 0, 2))
    for position in range(len(rows[0])):
        last = position == len(rows[0]) - 1
        table.add_column(headings[position] if headings else "", no_wrap=not last, overflow="fold")
    for row in rows:
        table.add_row(*row)
    screen = console()
    if not screen.is_terminal:  # A file or a pipe has room for a row on one line.
        screen.width = max(screen.width, 120)
    with screen.capture() as captured:
        screen.print(table)
    print(title, *(line.rstrip() for line in captured.get().splitlines()), sep="\n")


@contextmanager
def working(text: str) -> Iterator[None]:
    """Show a spinner on a terminal while the block runs."""
    with console(stderr=True).status(text):
        yield
