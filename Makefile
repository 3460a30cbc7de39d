# Short names for the usual jobs. CMake and cargo do the work.
export PATH := $(PATH):$(HOME)/.cargo/bin
BUILD ?= build
CARGO_TARGET_DIR ?= $(CURDIR)/target
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
CONFIGURE = cmake -S . -DZEROSET_CARGO_DIR=$(CARGO_TARGET_DIR) --log-level=WARNING
COMPILE = cmake --build $(BUILD) --parallel $(JOBS)
MAKEFLAGS += --no-print-directory

.PHONY: all demo test rust-test-programs c-test-programs test-windows test-aarch64 lint header baseline bench bench-peers clean

all:
	@sh scripts/setup
	$(CONFIGURE) -B $(BUILD)
	$(COMPILE)

# The demo has an unoptimised library of its own, which builds far sooner. It leaves GMP in the cache for `all`.
demo:
	@sh scripts/setup
	$(CONFIGURE) -B $(BUILD)/for-demo -DZEROSET_CARGO_PROFILE=demo -DZEROSET_CLI=OFF
	cmake --build $(BUILD)/for-demo --target zeroset --parallel $(JOBS)
	$(CC) -std=c99 c_examples/demo.c -Iinclude -L$(BUILD)/for-demo -lzeroset -Wl,-rpath,$(abspath $(BUILD))/for-demo -o $(BUILD)/demo
	$(BUILD)/demo

# The debug and the release build have long serial stretches, so they run side by side. GMP is built before them, and
# both take it from the cache. The unit tests are a third build of the library, too small to repay optimising it.
UNIT_TESTS = cargo test --locked --lib --config profile.dev.package.zeroset.opt-level=0
test:
	@sh scripts/setup test
	cargo check --locked --no-default-features
	$(MAKE) -j2 rust-test-programs c-test-programs
	$(UNIT_TESTS)
	cargo test --locked --test suite
	cargo test --locked --doc
	ctest --test-dir $(BUILD) --parallel $(JOBS) --output-on-failure

# Without MAKEFLAGS each build chooses its own number of jobs.
rust-test-programs:
	MAKEFLAGS= $(UNIT_TESTS) --no-run
	MAKEFLAGS= cargo test --locked --test suite --no-run

c-test-programs:
	MAKEFLAGS= $(CONFIGURE) -B $(BUILD) -DZEROSET_TESTS=ON
	MAKEFLAGS=--no-print-directory $(COMPILE)

# BATCHES may name files of requests, whose answers must have the same bits as here.
test-windows test-aarch64:
	BUILD=$(abspath $(BUILD)) sh scripts/cross $(@:test-%=%) $(BATCHES)

lint:
	@sh scripts/setup
	cargo fmt --all --check
	cargo clippy --locked --all-targets -- -D warnings

header:
	ZEROSET_UPDATE=1 cargo test --test suite header

# For a release: what the header declares may never change after this.
baseline:
	ZEROSET_UPDATE=1 ZEROSET_RELEASE=1 cargo test --test suite header

bench: all
	cargo bench --bench engines
	$(CC) -O2 benches/c_abi.c -Iinclude -L$(BUILD) -lzeroset -lm -Wl,-rpath,'$$ORIGIN' -o $(BUILD)/c_abi
	$(BUILD)/c_abi
	$(BUILD)/c_abi batch | $(CARGO_TARGET_DIR)/release/zeroset batch - | \
	    awk -F '"micros":' '{ sum += $$2 } END { printf "The same pairs as a batch: mean micros %.2f.\n", sum / NR }'

bench-peers: all
	@sh scripts/setup peers
	$(CXX) -O2 -std=c++17 benches/peers/caller.cpp -Iinclude -isystem /usr/include/opencascade -o $(BUILD)/caller \
	    -L$(BUILD) -lzeroset -Wl,-rpath,'$$ORIGIN' $$(pkg-config --cflags --libs 2geom) \
	    -lTKGeomAlgo -lTKGeomBase -lTKG3d -lTKG2d -lTKMath -lTKernel
	$(BUILD)/caller

clean:
	rm -rf $(BUILD)
	cargo clean
