PYTHON ?= python3
BIN = .venv/bin

.PHONY: lab test test-browser lint html notebooks benchmarks

lab: .venv/has-lab  ## your copy of the lessons, in JupyterLab; pass its options as in: make lab LAB=--port=8890
	$(BIN)/weibull-lab start -- $(LAB)

test: .venv/has-dev  ## the package's tests, and every notebook against its published numbers
	$(BIN)/pytest --nbval

test-browser: .venv/has-dev  ## JupyterLab and the HTML edition in Chromium
	$(BIN)/pytest -m browser tests/browser

lint: .venv/has-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo

html: .venv/has-html  ## the HTML edition, in site/
	$(BIN)/weibull-lab html site

notebooks: .venv/has-dev  ## format the notebooks, run them again and store them tidy
	$(BIN)/ruff format notebooks
	$(BIN)/python tools/refresh_notebooks.py

benchmarks: .venv/has-dev .venv/has-bench
	for script in benchmarks/*.py; do $(BIN)/python $$script || exit 1; done

.venv/pyvenv.cfg:
	$(PYTHON) -m venv .venv

.venv/has-lab: pyproject.toml | .venv/pyvenv.cfg
	$(BIN)/python -m pip install -e .
	touch $@

.venv/has-%: pyproject.toml | .venv/pyvenv.cfg
	$(BIN)/python -m pip install -e ".[$*]"
	touch $@
