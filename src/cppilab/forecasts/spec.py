"""The forecasters' names, what they give, and the history that they need."""

from typing import Literal

ForecasterName = Literal[
    "historical",
    "normal",
    "riskmetrics",
    "garch_t",
    "egarch",
    "caviar_symmetric",
    "caviar_asymmetric",
    "caviar_garch",
    "caviar_adaptive",
    "dare",
]
Field = Literal["quantile", "shortfall", "mean", "volatility"]

LABELS: dict[ForecasterName, str] = {
    "historical": "Historical",
    "normal": "Normal",
    "riskmetrics": "RiskMetrics",
    "garch_t": "GARCH-t",
    "egarch": "AR(1)-EGARCH(1,1)",
    "caviar_symmetric": "CAViaR, symmetric absolute value",
    "caviar_asymmetric": "CAViaR, asymmetric slope",
    "caviar_garch": "CAViaR, indirect GARCH",
    "caviar_adaptive": "CAViaR, adaptive",
    "dare": "DARE",
}

# Those with parameters to estimate. The others need only their window of past returns.
FITTED: frozenset[ForecasterName] = frozenset(LABELS) - {"historical", "normal", "riskmetrics"}


def minimum_history(name: ForecasterName, window: int) -> int:
    """The number of returns needed before the first forecast on a history."""
    return 100 if name in FITTED else window
