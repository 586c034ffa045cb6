# Each target builds .venv from requirements.lock first, if it is missing or out of date.
PYTHON ?= python3
CORES ?= all
BIN := .venv/bin
INSTALL := $(BIN)/uv pip install --quiet --python $(BIN)/python --compile-bytecode

.PHONY: run test pytest test-lowest lint bench

# With nothing to do, Snakemake skips the workflow's summary. So the summary is always printed from here.
run: .venv/installed
	$(BIN)/snakemake --cores $(CORES) >/dev/null
	@$(BIN)/python -m cppilab.pipeline.closing

test: .venv/installed
	@$(MAKE) --no-print-directory --jobs=2 --keep-going lint pytest

# The tests start Python hundreds of times, so the source is compiled first.
pytest: .venv/installed
	$(BIN)/python -m compileall -q src
	CPPILAB_OFFLINE=1 PATH="$(CURDIR)/$(BIN):$$PATH" pytest --numprocesses auto --dist loadgroup

# The quick tests, on the oldest version that pyproject.toml allows of each direct dependency.
test-lowest: .venv/installed
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python .venv/lowest
	$(BIN)/uv pip install --quiet --python .venv/lowest --resolution lowest-direct --editable '.[slurm]'
	$(BIN)/uv pip install --quiet --python .venv/lowest hypothesis openpyxl playwright pytest-xdist quantlib
	.venv/lowest/bin/pytest --numprocesses auto --dist loadgroup -m "not slow"

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/snakefmt --check Snakefile workflow/rules
	$(BIN)/mypy
	$(BIN)/lint-imports
	CPPILAB_OFFLINE=1 $(BIN)/snakemake --lint

# `make bench PARTS="engine reruns"` runs some of them.
bench: .venv/installed
	$(INSTALL) --constraint requirements.lock --editable '.[bench]'
	CPPILAB_OFFLINE=1 $(BIN)/python -m benchmarks $(PARTS)

.venv/installed: requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	test -x $(BIN)/uv || { $(PYTHON) -m venv .venv && $(BIN)/python -m pip install --quiet --disable-pip-version-check uv; }
	$(INSTALL) --requirement requirements.lock --editable .
	@touch $@
