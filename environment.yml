# For conda and Binder. A test keeps this list the same as pyproject.toml's.
name: weibull-workbook
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - charset-normalizer>=3.3
  - ipykernel>=6.29
  - ipywidgets>=8.1
  - jupyterlab>=4.2
  - latex2mathml>=3.77
  - matplotlib>=3.9
  - nbclient>=0.10
  - nbconvert>=7.16
  - nbformat>=5.10
  - numpy>=2.0
  - pandas>=2.2
  - pygments>=2.17
  - python-calamine>=0.3
  - scipy>=1.15
  - tqdm>=4.66
  - pip
  - pip:
      - .
