name: weibull-lab
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - jupyterlab>=4.2
  - ipywidgets>=8.1
  - numpy>=2.0
  - scipy>=1.13
  - matplotlib>=3.9
  - pandas>=2.2
  - openpyxl>=3.1
  - pillow>=10.3
  - tqdm>=4.66
  - nbval>=0.11
  - pytest>=8
  - pip
  # the kit itself, and the tools of its HTML edition, its grading and its tests
  - pip:
      - -e .[dev]
