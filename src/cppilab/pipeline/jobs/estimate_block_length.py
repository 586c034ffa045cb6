"""A sample's block lengths."""

from pathlib import Path

from cppilab.core.files import write_json
from cppilab.models.block_length import block_lengths
from cppilab.pipeline.jobs.stored import sample_returns
from cppilab.pipeline.tasks import Sampled


def estimate_block_length(task: Sampled, lengths: Path) -> None:
    write_json(lengths, block_lengths(sample_returns(task)).model_dump())
