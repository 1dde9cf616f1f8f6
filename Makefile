# The front door. CMake does the work; docs/building.md has its options.
BUILD ?= build

.PHONY: all run test bench bundle clean

all:
	@scripts/setup.sh run
	@$(MAKE) --no-print-directory compile TARGET=all

run:
	@scripts/setup.sh run
	@$(MAKE) --no-print-directory compile TARGET=loft-command
	$(BUILD)/bin/loft render --stats --tolerance 0.0002 -o $(BUILD)/loft.png
	@echo "wrote $(BUILD)/loft.png"
	@if [ -n "$$DISPLAY$$WAYLAND_DISPLAY" ]; then $(BUILD)/bin/loft view; fi

test:
	@scripts/setup.sh test
	@$(MAKE) --no-print-directory compile TARGET=all OPTIONS="-DLOFT_TESTS=ON $(OPTIONS)"
	@[ -d ../shared/corpus ] || echo "There is no ../shared/corpus: the checks on its real files are left out."
	@[ -d ../shared/wild ] || echo "There is no ../shared/wild: the checks on its real files are left out."
	ctest --test-dir $(BUILD) --output-on-failure --parallel 2

bench:
	@scripts/setup.sh test
	@$(MAKE) --no-print-directory compile TARGET=loft-bench
	$(BUILD)/bin/loft-bench

bundle:
	@scripts/setup.sh test
	@$(MAKE) --no-print-directory compile TARGET=all OPTIONS="-DLOFT_TESTS=ON -DLOFT_BENCH=ON $(OPTIONS)"
	scripts/bundle.sh $(BUILD)

clean:
	rm -rf $(BUILD)

.PHONY: compile
compile:
	cmake -S . -B $(BUILD) $(if $(wildcard $(BUILD)/CMakeCache.txt),,$(if $(shell command -v ninja),-G Ninja)) -DLOFT_TOOLS=ON $(OPTIONS)
	cmake --build $(BUILD) --target $(TARGET) --parallel $(shell getconf _NPROCESSORS_ONLN)
