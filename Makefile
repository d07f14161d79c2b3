# `make demo` and `make test` each set up .venv first. The README has the steps for Windows.

IS_RECENT = -c 'import sys; sys.exit(sys.version_info < (3, 11))'
PYTHON ?= $(shell for name in python3 python3.14 python3.13 python3.12 python3.11 python; do \
	$$name $(IS_RECENT) 2>/dev/null && echo $$name && break; done)
BIN = .venv/bin
PIP = $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt

.PHONY: demo test lint benchmark reference wheels test-lowest

demo: .venv/installed
	test -f demo/case.toml || $(BIN)/to4 init demo --example
	$(BIN)/to4 build demo

test: .venv/installed-dev
	$(BIN)/python -m pytest -q -n auto --dist loadfile

# The tests, with the oldest release of each dependency that pyproject.toml allows.
test-lowest: .venv/installed-dev
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python .venv/lowest
	$(BIN)/uv pip install --quiet --python .venv/lowest --resolution lowest-direct -e .
	$(BIN)/uv pip install --quiet --python .venv/lowest -e '.[dev]'
	.venv/lowest/bin/python -m pytest -q -n auto --dist loadfile

wheels: .venv/installed-dev
	bash .ci/check-wheels

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmark: .venv/installed-dev
	$(BIN)/python -m benchmarks

reference: .venv/installed
	$(BIN)/python -m docs.make_reference

$(BIN)/python:
	@test -n "$(PYTHON)" || { echo "to4 needs Python 3.11 or later."; exit 1; }
	sh .ci/make-venv $(PYTHON) .venv || { rm -rf .venv; exit 1; }

.venv/installed: pyproject.toml constraints.txt | $(BIN)/python
	$(PIP) -e .
	touch $@

.venv/installed-dev: pyproject.toml constraints.txt | $(BIN)/python
	$(PIP) -e '.[dev]'
	touch $@ .venv/installed
