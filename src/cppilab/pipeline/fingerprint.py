"""What a job's result depends on besides its task and inputs."""

from cppilab.core.provenance import installed
from cppilab.core.source import PACKAGE, files_hash, source_hash
from cppilab.core.spec import digest


def code(rule: str, *resources: str) -> str:
    """A hash of the rule's job with all that it imports, of the libraries' versions, and of `resources`.

    Those are patterns for the package's other files that the job reads.
    """
    files = sorted(file for pattern in resources for file in PACKAGE.glob(pattern) if file.is_file())
    return digest([source_hash(f"cppilab.pipeline.jobs.{rule}"), installed(), files_hash(*files)])
