"""How often prices are sampled and funds are valued."""

from typing import Literal

Frequency = Literal["daily", "weekly", "monthly"]

STEPS_PER_YEAR: dict[Frequency, int] = {"daily": 252, "weekly": 52, "monthly": 12}
STEP_NAME: dict[Frequency, str] = {"daily": "day", "weekly": "week", "monthly": "month"}
