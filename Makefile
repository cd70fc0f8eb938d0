PYTHON ?= python3
BIN := .venv/bin
LOWEST := .venv/lowest
PARALLEL := -n auto --maxprocesses 4 --dist worksteal

.PHONY: demo test test-slow test-lowest lint benchmark

demo: .venv/installed
	$(BIN)/wsam compare ep-2024

test: .venv/installed-dev
	$(BIN)/python -m pytest -q $(PARALLEL)

test-slow: .venv/installed-dev
	$(BIN)/python -m pytest -q $(PARALLEL) -m slow

# The lowest release of each library that pyproject.toml allows, beside today's tools for testing.
test-lowest: | $(BIN)/python
	$(BIN)/python -m pip install -q uv
	$(BIN)/uv venv -q --clear --python $(BIN)/python $(LOWEST)
	$(BIN)/uv pip compile -q --python $(LOWEST) --resolution lowest-direct --no-deps \
		--extra cluster --extra models pyproject.toml -o $(LOWEST)/floors.txt
	$(BIN)/uv pip install -q --python $(LOWEST) -c $(LOWEST)/floors.txt -e ".[test]"
	$(LOWEST)/bin/python -m pytest -q $(PARALLEL) $(TESTS)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmark: .venv/installed
	$(BIN)/python -m pip install -q -e ".[benchmark]"
	$(BIN)/python -m benchmarks.solvers

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e .
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e ".[dev]"
	touch $@ .venv/installed
