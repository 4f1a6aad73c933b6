# Every target sets up what it needs in the local environment .venv.
PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/installed
SANITIZERS := address undefined thread

.PHONY: demo test lint dist sanitize $(SANITIZERS:%=sanitize-%) clean

$(BIN)/python:
	$(PYTHON) -m venv .venv

$(INSTALLED): setup.cfg setup.py $(wildcard eulerzdd/native/*pp) | $(BIN)/python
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
	$(BIN)/clang-format --dry-run --Werror eulerzdd/native/*pp

# Builds the sdist, and the wheel from that, and runs the wheel alone in a new environment.
dist: $(INSTALLED)
	rm -rf dist build/wheel-check
	$(BIN)/python -m build --quiet
	$(PYTHON) -m venv build/wheel-check
	build/wheel-check/bin/python -m pip install --quiet dist/*.whl
	cd build/wheel-check && test "$$(bin/eulerzdd count --family complete:5 --method zdd)" = 528
	test "$$(build/wheel-check/bin/python -m eulerzdd count examples/house.csv)" = 44

# The tests of the C++ code and the fuzzers, on a build with GCC's sanitizer of that name.
SANITIZED_TESTS := tests/frontier tests/formulas tests/io tests/linegraph tests/test_api.py \
	tests/test_hierholzer.py tests/test_indexed.py tests/test_order.py tests/test_split.py \
	tests/test_trailset.py tests/test_verify.py
TESTS_address := $(SANITIZED_TESTS)
TESTS_undefined := $(SANITIZED_TESTS)
TESTS_thread := tests/frontier tests/formulas/test_dense.py tests/test_indexed.py -k "thread or shard"
RUNTIME_address := libasan.so
RUNTIME_undefined := libubsan.so
RUNTIME_thread := libtsan.so

sanitize: $(SANITIZERS:%=sanitize-%)

$(SANITIZERS:%=sanitize-%): sanitize-%: $(INSTALLED)
	SANITIZE=$* $(BIN)/python setup.py --quiet build_ext --build-lib build/$* --build-temp build/$*
	ASAN_OPTIONS=detect_leaks=0 TSAN_OPTIONS=halt_on_error=1 PYTHONPATH=$(CURDIR)/build/$* \
		LD_PRELOAD="$$($(CXX) -print-file-name=$(RUNTIME_$*)) $$($(CXX) -print-file-name=libstdc++.so)" \
		$(BIN)/python -c "import _eulerzdd, sys; assert '/build/$*/' in _eulerzdd.__file__; \
			import pytest; sys.exit(pytest.main(sys.argv[1:]))" --quiet --capture=sys $(TESTS_$*)

clean:
	rm -rf .venv build demo dist *.egg-info *.so
