# The settings of workflow/profiles/slurm, under the name by which Snakemake looks for a profile.
__use_yte__: true
__definitions__:
  - from cppilab.pipeline.shipped import shipped
  - from yaml import safe_load
?for key, value in safe_load(shipped("workflow/profiles/slurm/config.yaml").read_text("utf-8")).items():
  ?key: ?value
