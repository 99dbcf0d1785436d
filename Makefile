PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint bench fuzz

run: .venv/has-product
	$(BIN)/grader serve --demo

test: .venv/has-test
	$(BIN)/pytest --numprocesses 4 --dist loadgroup

lint: .venv/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/has-test
	$(BIN)/python -m tests.benchmarks $(ONLY)

fuzz: .venv/has-test .venv/has-fuzz
	$(BIN)/python -m tests.fuzz $(or $(ONLY),all) 60

# Open edX's platform code is AGPL and large, so the one test that meets it finds it here.
.venv-openedx/ready:
	$(PYTHON) -m venv .venv-openedx
	.venv-openedx/bin/python -m pip install --quiet --disable-pip-version-check --no-compile lti-consumer-xblock==11.4.4 cryptography
	touch $@

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/has-product: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	$(BIN)/python -m compileall -q grader
	touch $@

.venv/has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[$*]'
	$(BIN)/python -m compileall -q grader
	touch $@
