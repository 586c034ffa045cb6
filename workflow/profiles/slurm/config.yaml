# snakemake --workflow-profile workflow/profiles/slurm, or cppilab run --workflow-profile slurm.
# Downloads, samples, aggregation and reports are local rules: they stay on the submit host.

executor: slurm
jobs: 50
latency-wait: 60
retries: 1

# As in the default profile.
force-use-threads: true
nolock: true
rerun-incomplete: true
scheduler: greedy

# Most jobs take a second or two, so they are submitted in groups. A group runs on up to this many cores.
cores: 4
groups:
  fit_model: prepare
  fit_forecaster: prepare
  fit_funding: prepare
  draw_paths: prepare
  simulate: simulate
  judge_study: explore
  backtest_starts: explore
  run_experiment: explore
group-components:
  prepare: 16
  simulate: 16
  explore: 8

# For each job of a group, in megabytes and minutes. A job that fails is tried once more with twice as much.
# Add `slurm_account` and `slurm_partition` here if your cluster has no default.
default-resources:
  mem_mb: 1000 * attempt
  runtime: 10 * attempt
set-resources:
  judge_study:
    mem_mb: 2000 * attempt
    runtime: 60 * attempt
  backtest_starts:
    runtime: 30 * attempt
