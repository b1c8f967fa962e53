PYTHON ?= python3
BIN := .venv/bin
OLDEST ?= .venv-oldest

.PHONY: run check test oldest lint chromium kernels docs notebooks

run: .venv/has-antplan
	$(BIN)/antplan $(ARGS)

check: .venv/has-tools
	$(MAKE) -j 2 lint kernels
	$(BIN)/pytest -n 2 --dist worksteal -q --ignore tests/browser -m "not slow" $(ARGS)

test: .venv/has-tools
	$(MAKE) -j 3 lint chromium kernels
	$(BIN)/pytest -n 2 --dist worksteal $(ARGS)

# Writes the generated pages, and builds the manual into site/. The tests build it too.
docs: .venv/has-tools
	$(BIN)/python -m tools.generate_docs
	$(BIN)/zensical build --strict --clean

notebooks: chromium
	$(BIN)/python -m tools.run_notebooks
	$(MAKE) docs

# Are the lower bounds in pyproject.toml true? Not part of `test`: it installs everything again.
oldest:
	$(PYTHON) -m venv $(OLDEST)
	$(PYTHON) -m tests.oldest_versions > $(OLDEST)/lower-bounds.txt
	$(OLDEST)/bin/pip install --quiet --no-compile -c $(OLDEST)/lower-bounds.txt -e '.[dev]'
	NUMBA_CACHE_DIR=$(abspath $(OLDEST)) $(OLDEST)/bin/pytest -q --ignore tests/browser $(ARGS)

chromium: .venv/has-tools
	$(BIN)/python -m tests.browser.chromium

# Compiled once here, or each test process would do it.
kernels: kernels-False kernels-True

kernels-%: .venv/has-tools
	$(BIN)/python -c 'from solver.search import compiling as c; c.warm_up($*); $* or c.warm_up_simple()'

lint: .venv/has-tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "antplan needs Python 3.11 or newer. Try: make PYTHON=python3.11"; exit 1; }
	$(PYTHON) -m venv .venv

.venv/has-antplan: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install --quiet -c constraints.txt -e .
	@touch $@

# Most of these modules are never imported, so none is compiled beforehand.
.venv/has-tools: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --no-compile -c constraints.txt -e '.[dev]'
	@touch $@ .venv/has-antplan
