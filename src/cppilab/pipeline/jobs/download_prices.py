"""Download a market's prices, unless the sources at hand cover every period."""

from datetime import date
from pathlib import Path

from cppilab.core.errors import InputError
from cppilab.core.files import write_json
from cppilab.markets.sources import covers, downloaded_source, local_sources
from cppilab.markets.store import store_path
from cppilab.markets.yahoo import update
from cppilab.pipeline.tasks import Download


def download_prices(task: Download, receipt: Path) -> None:
    """The prices go to `data/downloads`, which is no output of the rule, so Snakemake never deletes it."""
    if not _is_needed(task):
        write_json(receipt, {"status": "not_needed", "message": "", "revised": []})
        return
    report = update(str(task.market.ticker), store_path(Path(), task.key))
    revised = [f"revised {revision}" for revision in report.revised]
    write_json(receipt, {"status": report.status, "message": report.message, "revised": revised})


def _is_needed(task: Download) -> bool:
    today, local = date.today(), local_sources(task.key, task.market, Path())
    lacking = [
        period for period in task.periods if not any(covers(source, period, today) for source in local)
    ]
    try:
        stored = downloaded_source(task.key, task.market, Path()) if lacking else None
    except InputError:  # A damaged store: the update reports it.
        return True
    return any(
        not (stored and isinstance(period.end, date) and covers(stored, period, today)) for period in lacking
    )
