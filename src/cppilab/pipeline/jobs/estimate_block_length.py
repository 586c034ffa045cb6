"""A sample's block lengths."""

from pathlib import Path

from cppilab.core.files import write_json
from cppilab.models.block_length import block_lengths
from cppilab.pipeline.jobs.stored import sample_returns


def estimate_block_length(sample: Path, lengths: Path) -> None:
    write_json(lengths, block_lengths(sample_returns(sample)).model_dump())
