# Snakemake finds this profile through the link `profiles` at the top level.

# A killed run resumes without flags. cppilab holds its own lock, which the system frees when a run dies.
nolock: true
rerun-incomplete: true

# The jobs are short, so solving for the best schedule would take longer than it saves.
scheduler: greedy
