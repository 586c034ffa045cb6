"""Upper bounds on a constant multiple, from the index's own losses."""

import pandas as pd

from cppilab.analytics.bounds import multiple_bounds
from cppilab.core.frequency import STEPS_PER_YEAR
from cppilab.papers.benameur_prigent_2014.settings import ConstantBounds
from cppilab.studies.conventions import fed_returns


def run(settings: ConstantBounds, samples: dict[str, pd.Series], seed: int) -> dict[str, pd.DataFrame]:
    """`bounds`, by `sample`, `probability` and `method`. A method that fails has a `note` and no `multiple`."""
    rows = [
        {
            "sample": name,
            "probability": probability,
            "method": method,
            "multiple": bound.multiple,
            "note": bound.note,
        }
        for name, series in settings.series.items()
        if name in samples
        for probability in settings.probabilities
        for method, bound in multiple_bounds(
            fed_returns(samples[name].to_numpy()),
            settings.years * STEPS_PER_YEAR[series.frequency],
            probability,
            block=series.block,
            tail_share=settings.tail_share,
        ).items()
    ]
    return {"bounds": pd.DataFrame(rows)} if rows else {}
