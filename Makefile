# Needs only Python 3.11 or newer. Each target makes its own environment first, with uv if that is on PATH.
PYTHON ?= python3
VENV ?= .venv
PORT ?= 5006
# Passed on to the tool behind the target: make test ARGS="-k compton"
ARGS ?=

BIN := $(VENV)/bin
ifeq ($(shell command -v uv),)
CREATE := $(PYTHON) -m venv
# An environment that uv made has no pip.
INSTALL := (test -x $(BIN)/pip || $(BIN)/python -m ensurepip >/dev/null) && $(BIN)/python -m pip install --quiet
else
CREATE := uv venv --quiet --python $(PYTHON)
INSTALL := uv pip install --quiet --compile-bytecode --python $(BIN)/python
endif

PYTEST := $(BIN)/python -m pytest -rsfE --numprocesses auto --maxprocesses 4 --dist worksteal

.PHONY: run test test-tours test-engines lint docs bench

run: $(VENV)/installed
	$(BIN)/panel serve dashboard --address 127.0.0.1 --port $(PORT) \
		--allow-websocket-origin localhost:$(PORT) --allow-websocket-origin 127.0.0.1:$(PORT) $(ARGS)

test: $(VENV)/installed-test
	$(PYTEST) -m "not tour" $(ARGS)

test-tours: $(VENV)/installed-test
	$(PYTEST) -m tour tests/browser $(ARGS)

# WebKit has no headless mode, and Selenium must not go looking for drivers.
test-engines: $(VENV)/installed-test
	SE_OFFLINE=true xvfb-run -a -s "-screen 0 1600x1100x24" $(BIN)/python -m pytest -rsfE tests/engines $(ARGS)

lint: $(VENV)/installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# The site is build/docs/index.html. Any warning, such as a broken link or a missing entry, is an error.
docs: $(VENV)/installed-docs
	rm -rf build/docs docs/generated
	$(BIN)/sphinx-build --quiet --fail-on-warning --conf-dir docs/site --doctree-dir build/doctrees --fresh-env \
		docs build/docs $(ARGS)

bench: $(VENV)/installed-test
	$(BIN)/python -m benchmarks $(ARGS)

$(VENV)/created:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or newer is needed: try make PYTHON=python3.11")'
	test -x $(BIN)/python || $(CREATE) $(VENV)
	@touch $@

$(VENV)/installed: pyproject.toml $(VENV)/created
	$(INSTALL) --editable .
	@touch $@

$(VENV)/installed-%: pyproject.toml $(VENV)/created
	$(INSTALL) --editable ".[$*]"
	@touch $@ $(VENV)/installed
