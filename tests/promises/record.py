"""Write released.tar.xz, when run by the Python of the release: its surface, and a project that it ran."""

import os
import re
import subprocess
import sys
import tarfile
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from cppilab.markets.store import Download, store_path, write_download
from surface import required, surface

from cppilab.pipeline.shipped import shipped

CONFIG = """
markets:
  invented: {name: An invented index, ticker: INVENTED}
studies:
  small:
    market: invented
    horizon: 1
    guarantee: 0.95
    rate: 0.02
    paths: 300
    fund: {trading_cost: 0.001, window: 26}
    models: [{kind: circular_bootstrap, block: 8}]
    strategies: [standard, tipp, ex_post_rc]
    grid: {multiple: [3, 6]}
"""

with TemporaryDirectory() as name:
    root = Path(name)
    (root / "surface.txt").write_text("\n".join(sorted(surface() | required())))
    for page in ("api", "analytics", "models"):
        blocks = re.findall(r"```python\n(.*?)```", shipped(f"docs/{page}.md").read_text(), re.DOTALL)
        (root / f"{page}.py").write_text("\n".join(blocks))

    project, days = root / "project", pd.bdate_range("2015-01-01", "2020-12-18")
    (project / "config").mkdir(parents=True)
    (project / "config/config.yaml").write_text(CONFIG)
    closes = pd.Series(100 * np.exp(np.random.default_rng(1).standard_t(4, len(days)).cumsum() / 100), days)
    write_download(
        store_path(project, "invented"), Download("INVENTED", closes.round(2), date(2020, 12, 19), [])
    )
    command = [Path(sys.executable).with_name("cppilab"), "run", "--cores=1", "reports/index.html"]
    subprocess.run(command, cwd=project, env=os.environ | {"CPPILAB_OFFLINE": "1"}, check=True)

    def kept(member):
        """Logs name this machine's folders."""
        return None if Path(member.name).name in ("log", "logs", "iocache") else member

    with tarfile.open(Path(__file__).with_name("released.tar.xz"), "w:xz") as archive:
        archive.add(root, ".", filter=kept)
