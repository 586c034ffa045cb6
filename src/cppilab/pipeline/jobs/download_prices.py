"""Download a market's prices, a rate or a curve, unless the sources at hand cover every period."""

from contextlib import suppress
from datetime import date
from pathlib import Path

from cppilab.core.errors import InputError
from cppilab.core.files import write_json
from cppilab.markets.downloads.central_banks import published_feed
from cppilab.markets.downloads.feed import Feed
from cppilab.markets.downloads.store import store_path
from cppilab.markets.downloads.updates import update
from cppilab.markets.rate_sources import is_current
from cppilab.markets.sources import covers, downloaded_source, local_sources, market_feed
from cppilab.markets.spec import Period
from cppilab.pipeline.tasks import Download


def download_prices(task: Download, receipt: Path) -> None:
    """The values go to `data/downloads`, which is no output of the rule, so Snakemake never deletes it."""
    if (feed := _needed_feed(task)) is None:
        write_json(receipt, {"status": "not_needed", "message": "", "revised": []})
        return
    report = update(feed, store_path(Path(), task.key))
    revised = [f"revised {revision}" for revision in report.revised]
    write_json(receipt, {"status": report.status, "message": report.message, "revised": revised})


def _needed_feed(task: Download) -> Feed | None:
    if rates := [period for period in task.periods if not isinstance(period, Period)]:
        feed = published_feed(rates[0].name)
        with suppress(InputError):  # A damaged store: the update reports it.
            return None if all(is_current(period, Path()) for period in rates) else feed
        return feed
    today, local = date.today(), local_sources(task.key, task.market, Path())
    periods = [period for period in task.periods if isinstance(period, Period)]
    lacking = [period for period in periods if not any(covers(source, period, today) for source in local)]
    with suppress(InputError):
        stored = downloaded_source(task.key, task.market, Path()) if lacking else None
        if all(stored and isinstance(each.end, date) and covers(stored, each, today) for each in lacking):
            return None
    return market_feed(task.market)
