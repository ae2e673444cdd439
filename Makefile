PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --editable
# pip compiles an ordinary install, but not an editable one.
COMPILE := $(BIN)/python -m compileall -q engine sitegen
PYTEST := $(BIN)/pytest -q -n auto --dist worksteal

.PHONY: site serve docs test test-slow lint bench

site: .venv/.installed
	$(BIN)/sitegen build sample_site

serve: .venv/.installed
	$(BIN)/sitegen serve sample_site --open

docs: .venv/.installed
	$(BIN)/sitegen check .ci/manual --strict
	$(BIN)/sitegen build .ci/manual --strict

test: .venv/.has-test
	$(PYTEST) -m "not slow"

test-slow: .venv/.has-test
	$(PYTEST) -m slow --dist loadfile --ignore tests/pipeline/test_rebuild_property.py
	SITEGEN_SEEDS=9 $(PYTEST) tests/pipeline/test_rebuild_property.py

lint: .venv/.has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/.has-bench
	$(COMPILE)
	$(BIN)/python -m tests.benchmarks $(ARGS)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml | $(BIN)/python
	$(INSTALL) .
	$(COMPILE)
	@touch $@

# One stamp for each extra, so that a target installs only what it uses.
.venv/.has-%: pyproject.toml | $(BIN)/python
	$(INSTALL) ".[$*]"
	$(COMPILE)
	@touch $@
