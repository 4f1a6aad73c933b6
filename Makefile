# Every target sets up what it needs in the local environment .venv.
PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/installed
FOR_DEMO := .venv/installed-for-demo
NATIVE := $(wildcard eulerzdd/native/*.cpp eulerzdd/native/*/*pp)

.PHONY: demo test lint warnings docs dist compat sanitize sanitize-memory sanitize-threads clean

$(BIN)/python:
	$(PYTHON) -m venv .venv

# Both installs share the compiled files in build/objects.
$(FOR_DEMO): setup.cfg setup.py $(NATIVE) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[plot]"
	touch $@

$(INSTALLED): setup.cfg setup.py $(NATIVE) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@ $(FOR_DEMO)

demo: $(FOR_DEMO)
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
	printf '%s\n' eulerzdd/native/*/*.cpp | xargs -P 4 -n 1 \
		$(CXX) -std=c++17 -fvisibility=hidden -fsyntax-only -Wall -Wextra -Werror \
		-DPy_LIMITED_API=0x030A0000 -DNB_BACKEND_MODULE=nanobind_backend \
		-Ieulerzdd/native $$($(BIN)/python -c \
		"import nanobind, sysconfig; print('-isystem', nanobind.include_dir(), '-isystem', sysconfig.get_path('include'))")

# The manual, with its reference, in build/site. A broken link fails.
docs: $(INSTALLED)
	$(BIN)/mkdocs build --strict

# Builds the sdist, and from that a manylinux wheel for every Python from 3.10 on. Then installs
# the wheel where no compiler is on the path, and runs the main job there.
ALONE := cd build/wheel-check && PATH="$(CURDIR)/build/wheel-check/bin"
dist: $(INSTALLED)
	rm -rf dist build/wheel-check
	$(BIN)/python -m build --quiet
	PATH="$(CURDIR)/$(BIN):$$PATH" auditwheel repair --wheel-dir dist dist/*-linux_*.whl
	rm dist/*-linux_*.whl
	$(PYTHON) -m venv build/wheel-check
	$(ALONE) python -m pip install --quiet --only-binary :all: --no-compile ../../dist/*.whl
	$(ALONE) python -c "import eulerzdd as ez; \
		assert len(ez.enumerate_trails(ez.families.complete(5), backend='graphillion')) == 528"
	test "$$($(ALONE) eulerzdd count ../../examples/house.csv)" = 44

# The tests, with the wheel: on the oldest Python with the oldest libraries that setup.cfg allows,
# and on the newest with the newest.
PYTHON_oldest ?= python3.10
PYTHON_newest ?= python3.13
FLOORS_oldest := s/^ +([a-z0-9-]+)(\[.*\])?>=([0-9.]+).*/\1==\3/p

compat: compat-oldest compat-newest

compat-%: dist
	$(PYTHON_$*) -m venv --clear build/$*
	sed -nE '$(FLOORS_$*)' setup.cfg > build/$*/floors.txt
	build/$*/bin/python -m pip install --quiet --constraint build/$*/floors.txt \
		"$$(echo dist/*.whl)[test]"
	build/$*/bin/python -m pytest --quiet --numprocesses auto --maxprocesses 4

# The tests of the C++ code and the fuzzers, on builds with GCC's sanitizers.
KINDS_memory := address,undefined
RUNTIME_memory := libasan.so
# The address sanitizer hangs in a worker that reaches its memory cap, as in "free_memory".
TESTS_memory := tests --ignore tests/runtime --ignore tests/drawing --ignore tests/cli \
	--ignore tests/test_limits.py --ignore tests/test_docs.py --ignore tests/test_experiments.py \
	-k "not free_memory"
# Graphillion's threads, which "larger_tables" starts, do not fit the worker's cap under this one.
KINDS_threads := thread
RUNTIME_threads := libtsan.so
TESTS_threads := tests/frontier tests/formulas tests/linegraph tests/montecarlo \
	tests/sequences -k "(threads or shards or predicted) and not larger_tables"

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
