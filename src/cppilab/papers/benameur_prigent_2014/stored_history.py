"""One reading of the `history` experiment, read back."""

import pandas as pd

from cppilab.papers.benameur_prigent_2014.names import choices, level_note
from cppilab.papers.benameur_prigent_2014.settings import History
from cppilab.papers.readings import Reading
from cppilab.studies.results import Results


class StoredHistory:
    """Its tables, which are empty if there is no data, and the notes that go with them."""

    def __init__(self, results: Results, reading: Reading) -> None:
        self.settings, self.reading = results.settings("history", History), reading
        self.frames: dict[str, pd.DataFrame] = {
            name: rows
            for name, frame in results.experiment("history").items()
            if not (rows := frame[frame["reading"] == reading]).empty
        }
        self.strategies = self.settings.build(self.settings.strategies, reading)
        self.traced = self.settings.build(self.settings.traced, reading)
        self.missing = results.missing(self.settings.sample)
        self._sources = results.notes(self.settings.sample)

    def model_notes(self) -> list[str]:
        """What the model was fitted to, and any restriction or fallback in the fit."""
        estimation = self.settings.readings[self.reading]
        returns = "log returns" if estimation.returns == "simple" else "simple returns taken for log returns"
        remarks = list(self.frames["notes"]["note"]) if "notes" in self.frames else []
        return [
            f"The model is fitted once, to {returns}, up to {estimation.fit_end}.",
            *remarks,
            *self._sources,
        ]

    def multiple_notes(self) -> list[str]:
        """For the traced multiples."""
        if not self.frames:
            return []
        return [
            level_note(self._tested["level"].iloc[0], len(self._tested)),
            "The multiples come from the paper's formulas, with a rate of 0.",
            *self.model_notes(),
        ]

    def backtest_notes(self) -> list[str]:
        """For the backtests."""
        if not self.frames:
            return []
        ahead = self.settings.readings[self.reading].fit_end > self.settings.start
        return [
            *(
                ["The fit includes the weeks that are tested, so the conditional multiples use later data."]
                if ahead
                else []
            ),
            self.breaches(),
            *choices(self.strategies.values(), len(self._tested), self.settings.rate),
            *self.model_notes(),
        ]

    def breaches(self) -> str:
        """How often the quantile failed in the backtests."""
        weeks = self._tested
        return (
            f"The return fell under the quantile Z in {(weeks['realised'] < weeks['quantile']).sum()} of the "
            f"{len(weeks)} weeks, where the model expects {weeks['level'].sum():.2g}."
        )

    @property
    def _tested(self) -> pd.DataFrame:
        return self.frames["weeks"].query("tested")
