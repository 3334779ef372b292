PYTHON ?= python3
BIN := .venv/bin
HUB_VENV ?= build/hub-venv
PYTEST := $(BIN)/pytest -q -n auto

# Tests run side by side, one to a core; threads inside NumPy would only compete with them.
test quick test-variants test-habits: export OPENBLAS_NUM_THREADS = 1

.PHONY: start test quick lint benchmarks test-variants test-hub test-habits

start: .venv/installed  ## open the course in JupyterLab
	$(BIN)/dspcourse start

test: lint  ## everything that CI checks
	$(BIN)/dspcourse release --check
	$(PYTEST) --dist worksteal
	$(PYTEST) --dist loadscope --nbval --nbval-current-env --nbval-sanitize-with tests/nbval.cfg course
	$(PYTEST) --dist loadscope --nbval-lax --nbval-current-env solutions

UNITS := $(basename $(notdir $(wildcard solutions/*/*.ipynb)))
test-variants: .venv/installed-dev  ## every version of every unit, and what copied answers earn
	set -e; for unit in $(UNITS); do \
		$(BIN)/python -m tools.variants prove $$unit; $(BIN)/python -m tools.variants copies $$unit; \
	done

test-hub: .venv/installed-dev $(HUB_VENV)/installed  ## two students on a real JupyterHub, on loopback
	DSPCOURSE_HUB_VENV=$(abspath $(HUB_VENV)) $(BIN)/pytest -q tests/publishing/student/on_a_hub.py

LIBRARY := signals fourier systems structures design applications
quick: .venv/installed-dev  ## the library alone
	$(PYTEST) $(addprefix tests/,$(LIBRARY)) $(addprefix lib/dspcourse/,$(LIBRARY))

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

test-habits: .venv/installed-dev  ## a longer run of the test that harmless habits cost no points
	HABIT_SEEDS=25 $(PYTEST) tests/assignments/test_habits.py

benchmarks: .venv/installed-dev  ## print every figure; docs/benchmarks.md quotes the main ones
	$(BIN)/python -m benchmarks

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "dspcourse needs Python 3.11 or later: name one, as in make start PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/pip
	$(BIN)/python -m pip install -e .
	touch $@

.venv/installed-dev: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/python -m pip install -c constraints.txt -e '.[dev]'
	touch $@ .venv/installed

# As on a real hub, the library's dependencies are shared, and each user installs the hand-out's
# wheel in their own home. A virtual environment allows that only with the system's packages.
$(HUB_VENV)/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv --system-site-packages $(HUB_VENV)
	$(HUB_VENV)/bin/pip install -q -c constraints.txt . jupyterhub nbgitpuller
	npm install --silent --global --prefix $(HUB_VENV) configurable-http-proxy@4
	$(HUB_VENV)/bin/pip uninstall -q -y dspcourse
	touch $@
