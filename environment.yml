# conda env create -f environment.yml && conda activate cppilab && snakemake --cores all
name: cppilab
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.11
  - pip
  - pip:
      - --requirement requirements.lock
      - --editable .
