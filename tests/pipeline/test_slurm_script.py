import os
import subprocess
from pathlib import Path

SCRIPT = Path(__file__).parents[2] / "scripts/slurm_loopback.sh"


def test_a_configuration_that_it_did_not_write_is_left_alone(tmp_path):
    config = tmp_path / "slurm.conf"
    config.write_text("ClusterName=production\n")
    environment = {**os.environ, "CPPILAB_SLURM_CONF": str(config)}
    result = subprocess.run([SCRIPT], env=environment, capture_output=True, text=True)
    assert result.returncode == 2
    assert "did not write it" in result.stderr
    assert config.read_text() == "ClusterName=production\n"
