# Short names for the usual jobs. CMake and cargo do the work.
export PATH := $(PATH):$(HOME)/.cargo/bin
BUILD ?= build
CARGO_TARGET_DIR ?= $(CURDIR)/target
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
CONFIGURE = cmake -S . -B $(BUILD) -DZEROSET_CARGO_DIR=$(CARGO_TARGET_DIR) --log-level=WARNING
COMPILE = cmake --build $(BUILD) --parallel $(JOBS)
MAKEFLAGS += --no-print-directory

.PHONY: all demo test lint header baseline bench clean

all:
	@sh scripts/setup
	$(CONFIGURE)
	$(COMPILE)

demo: all
	$(CC) -std=c99 c_examples/demo.c -Iinclude -L$(BUILD) -lzeroset -Wl,-rpath,'$$ORIGIN' -o $(BUILD)/demo
	$(BUILD)/demo

# The unit tests are a second build of the library, and are too small to repay optimising it.
test:
	@sh scripts/setup test
	cargo test --locked --lib --config profile.dev.package.zeroset.opt-level=0
	cargo test --locked --test suite
	cargo test --locked --doc
	$(CONFIGURE) -DZEROSET_TESTS=ON
	$(COMPILE)
	ctest --test-dir $(BUILD) --parallel $(JOBS) --output-on-failure

lint:
	@sh scripts/setup
	cargo fmt --all --check
	cargo clippy --locked --all-targets -- -D warnings
	cargo check --locked --no-default-features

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

clean:
	rm -rf $(BUILD)
	cargo clean
