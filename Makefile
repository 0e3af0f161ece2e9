PYTHON ?= python3
VENV ?= .venv
CONSTRAINTS ?= -c constraints.txt
BIN := $(VENV)/bin
INSTALLED := $(VENV)/installed

.PHONY: install reproduce test benchmark honesty

install: $(INSTALLED)

$(INSTALLED): pyproject.toml constraints.txt
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet $(CONSTRAINTS) --editable ".[dev,dask]"
	touch $@

reproduce: install
	$(BIN)/latreg reproduce

test: install
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/pytest -q --numprocesses auto --maxprocesses 4 --dist loadfile

benchmark: install
	$(BIN)/python benchmarks/reduction.py

honesty: install
	$(BIN)/python -m benchmarks.honesty
