"""What a user waits for while working on the release's example study."""

from typing import Any

import yaml

from benchmarks.project import project, seconds
from benchmarks.released import CURRENT, Checkout, released, side_by_side

_GRID = {
    "multiple": [2 + step / 4 for step in range(20)],
    "guarantee": [(81 + step) / 100 for step in range(10)],
}


def measure() -> dict[str, Any]:
    """Seconds. The release would take several minutes over the grid."""
    config = yaml.safe_load(_example())
    config["studies"]["example"]["grid"] = _GRID
    cases = side_by_side(_edits)
    with project(yaml.safe_dump(config, sort_keys=False)) as folder:
        return cases | {"a grid of 200 points, from no results": {"current": seconds(CURRENT, folder)}}


def _example() -> str:
    return (released().root / "src/cppilab/cli/templates/study.yaml").read_text(encoding="utf-8")


def _edits(checkout: Checkout) -> dict[str, float]:
    with project(example := _example()) as folder:

        def with_guarantee(share: float) -> float:
            config = example.replace("guarantee: 0.9 ", f"guarantee: {share} ")
            (folder / "config/config.yaml").write_text(config, encoding="utf-8")
            return seconds(checkout, folder)

        return {
            "the example, first run": seconds(checkout, folder),
            "nothing to do": min(seconds(checkout, folder) for _ in range(5)),
            "the guarantee changed": min(map(with_guarantee, (0.85, 0.88))),
        }
