"""What a study finds out about the one fund that its answer is about."""

from cppilab.core.spec import Spec
from cppilab.studies.fee import FairFee
from cppilab.studies.stress import StressTests

MOST_PRICED = 50_000
"""The paths that a study's fair fee takes at most."""


class Examination(Spec):
    stress: StressTests
    fee: FairFee
