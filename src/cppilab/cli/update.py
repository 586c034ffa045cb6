"""Bringing a project's downloads up to date."""

from cppilab.cli.invocation import Invocation
from cppilab.cli.launcher import launch
from cppilab.cli.terminal import tell
from cppilab.core.files import read_json
from cppilab.markets.spec import is_offline
from cppilab.pipeline.config import load_config
from cppilab.pipeline.data_plan import DataPlan
from cppilab.pipeline.housekeeping import lock_project
from cppilab.pipeline.ownership import is_ours


def update_project(call: Invocation) -> int:
    """Run with every download due again. One that fails gives exit code 1, after a run on the older prices."""
    config = load_config(call.project)
    receipts = [call.project / name for name in DataPlan(config, call.project).receipts()]
    if not receipts:
        cause = (
            "the network is forbidden"
            if is_offline(config.offline)
            else "nothing has a `ticker` or a published name"
        )
        tell([f"Nothing is downloaded, because {cause}. Changed price files are still picked up."], "note: ")
        return launch(call)
    if call.dry:
        return launch(call._replace(arguments=["--forcerun", "download_prices", *call.arguments]))
    with lock_project(call.project):
        for receipt in receipts:  # Without its receipt, a download runs again.
            if receipt.exists() and is_ours(receipt):
                receipt.unlink()
    if code := launch(call):
        return code
    if failed := any(read_json(receipt)["status"] == "failed" for receipt in receipts if receipt.exists()):
        tell(["error: a download failed, so the report may lack the latest data."])
    return int(failed)
