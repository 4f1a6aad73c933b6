# Every target sets up what it needs in the local environment .venv.
PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/installed
NATIVE := $(wildcard eulerzdd/native/*.cpp eulerzdd/native/*/*pp)

.PHONY: demo test lint warnings docs dist sanitize sanitize-memory sanitize-threads clean

$(BIN)/python:
	$(PYTHON) -m venv .venv

$(INSTALLED): setup.cfg setup.py $(NATIVE) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@

demo: $(INSTALLED)
	$(BIN)/eulerzdd count examples/house.csv
	$(BIN)/eulerzdd sample examples/house.csv --limit 3 --seed 1
	mkdir -p demo
	$(BIN)/eulerzdd draw examples/house.csv --positions examples/house_positions.csv \
		--sample 8 --seed 1 --output demo/house.png
	@echo "The picture is in demo/house.png"

test: $(INSTALLED)
	$(BIN)/python -m pytest --quiet --numprocesses auto --maxprocesses 4

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/clang-format --dry-run --Werror $(NATIVE)

# The kernels compile without a warning: `make warnings CXX=clang++` for the other compiler.
warnings: $(INSTALLED)
	printf '%s\n' eulerzdd/native/*/bind.cpp | xargs -P 4 -n 1 \
		$(CXX) -std=c++17 -fvisibility=hidden -fsyntax-only -Wall -Wextra -Werror \
		-Ieulerzdd/native $$($(BIN)/python -c \
		"import nanobind, sysconfig; print('-isystem', nanobind.include_dir(), '-isystem', sysconfig.get_path('include'))")

# The manual, with its reference, in build/site. A broken link fails.
docs: $(INSTALLED)
	$(BIN)/mkdocs build --strict

# Builds the sdist, and the wheel from that, and runs the wheel alone in a new environment.
dist: $(INSTALLED)
	rm -rf dist build/wheel-check
	$(BIN)/python -m build --quiet
	$(PYTHON) -m venv build/wheel-check
	build/wheel-check/bin/python -m pip install --quiet dist/*.whl
	cd build/wheel-check && test "$$(bin/eulerzdd count --family complete:5 --method zdd)" = 528
	test "$$(build/wheel-check/bin/python -m eulerzdd count examples/house.csv)" = 44

# The tests of the C++ code and the fuzzers, on builds with GCC's sanitizers.
KINDS_memory := address,undefined
RUNTIME_memory := libasan.so
TESTS_memory := tests --ignore tests/runtime --ignore tests/drawing --ignore tests/cli \
	--ignore tests/test_limits.py --ignore tests/test_docs.py --ignore tests/test_experiments.py
# Graphillion's threads, which "larger_tables" starts, do not fit the worker's cap under this one.
KINDS_threads := thread
RUNTIME_threads := libtsan.so
TESTS_threads := tests/frontier tests/formulas tests/linegraph tests/montecarlo \
	tests/test_sequences.py -k "(threads or shards or predicted) and not larger_tables"

sanitize: sanitize-memory sanitize-threads

sanitize-memory sanitize-threads: sanitize-%: $(INSTALLED)
	SANITIZE=$(KINDS_$*) $(BIN)/python setup.py --quiet build_ext -b build/$* -t build/$*
	export ASAN_OPTIONS=detect_leaks=0 TSAN_OPTIONS=halt_on_error=1 PYTHONPATH=$(CURDIR)/build/$*; \
	LD_PRELOAD="$$($(CXX) -print-file-name=$(RUNTIME_$*)) $$($(CXX) -print-file-name=libstdc++.so)" \
		$(BIN)/python -c "import sys; sys.path.remove(''); import _eulerzdd, pytest; \
		assert '/build/$*/' in _eulerzdd.__file__; sys.exit(pytest.main(sys.argv[1:]))" \
		--quiet --capture=sys $(TESTS_$*)

clean:
	rm -rf .venv build demo dist *.egg-info *.so
