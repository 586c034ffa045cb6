import pytest

from cppilab.models.dynamics import Dynamics
from cppilab.models.garch import Garch
from cppilab.models.streams import draw_paths


@pytest.fixture(scope="session")
def known_model():
    """An AR(1)-EGARCH(1,1) like that of weekly index returns."""
    dynamics = Dynamics(
        volatility="egarch",
        constant=0.0013,
        lags=(-0.05,),
        intercept=-0.39,
        reaction=0.2,
        asymmetry=-0.12,
        memory=0.95,
        variance=4.5e-4,
    )
    return Garch(dynamics=dynamics)


@pytest.fixture(scope="session")
def history(known_model):
    return draw_paths(known_model, 1, 6000, 1)[:, 0]
