PYTHON ?= python3
# Paths stay relative, since make cannot handle a space in the folder's name.
BIN := .venv/bin
INSTALL := -m pip install --quiet --disable-pip-version-check

.PHONY: run test lint bench fuzz constraints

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

# Pin the newest versions that pyproject.toml allows. Run .ci/run before committing the result.
constraints:
	$(PYTHON) -m venv --clear build/constraints
	build/constraints/bin/python $(INSTALL) .
	build/constraints/bin/python -m pip list --format=freeze --exclude grader --exclude pip --exclude setuptools > build/constraints.txt
	mv build/constraints.txt constraints.txt

# One test runs Open edX's LTI code. That is large and under the AGPL, so it has an environment of its own.
.venv-openedx/ready:
	$(PYTHON) -m venv .venv-openedx
	.venv-openedx/bin/python $(INSTALL) --no-compile lti-consumer-xblock==11.4.4 cryptography
	touch $@

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/has-product: pyproject.toml | $(BIN)/python
	$(BIN)/python $(INSTALL) $(PIP_OPTIONS) --editable .
	$(BIN)/python -m compileall -q grader
	touch $@

.venv/has-%: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python $(INSTALL) $(PIP_OPTIONS) --editable '.[$*]'
	$(BIN)/python -m compileall -q grader
	touch $@
