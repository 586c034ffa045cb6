# Snakemake reads this profile unless it is given another.

# Jobs stay in Snakemake's process, from where they go to the warm workers.
force-use-threads: true

# A killed run resumes without flags. cppilab holds its own lock, which the system frees when a run dies.
nolock: true
rerun-incomplete: true

# The jobs are short, so solving for the best schedule would take longer than it saves.
scheduler: greedy
