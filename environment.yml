# conda env create -f environment.yml && conda activate cppilab && snakemake --cores all
name: cppilab
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.11,<3.14  # The lock has no wheels for later ones.
  - pip
  - pip:
      - --requirement requirements.lock
      - --editable .
