# Builds and tests Fuda. Everything that it makes goes to build/.
#
#   make               build/fuda; installs nothing
#   make test          all the tests
#   make port-test     only the test of this CPU's traps, which needs no more than arch/
#   make conformance   the cases of the SUITES in the folder CASES, with FLAGS
#   make test-native   the cases, the Lisp tests and the public Scheme suites, with --native all
#   make test-ports    the tests and the cases on each of the other CPUs, under qemu
#   make fuzz          fuzzes each target for FUZZ_TIME seconds (see test/fuzz/fuzz.mk)
#   make soak          runs everything at once for SOAK_TIME seconds, and checks that memory is flat
#   make contest       the benchmarks (see bench/bench.mk); `make micro` for those in C++
#   make install       under PREFIX and DESTDIR; also `make uninstall`, and `make deb` for a package
#   make docs          writes the references and the lists of options again
#   make lint          the style checks; `make format` mends the layout of the C++
#   make packages      installs the missing Debian packages, as all but plain `make` do first
#
#   CPU=sparc64        cross-builds in build/sparc64/, and runs under qemu
#   SANITIZE=address   with AddressSanitizer and UBSan, in build/address/; or SANITIZE=thread
#   CXX=clang++  OPT=-O0  WERROR=1  UNITY=1  BUILD=folder

OPT ?= -O2
PORTS := sparc64 mips64el aarch64 riscv64 s390x

ifeq ($(MAKELEVEL)$(filter clean,$(MAKECMDGOALS)),0)
MAKEFLAGS += -j$(shell nproc)
endif
MAKEFLAGS += --no-builtin-rules --no-print-directory
.DELETE_ON_ERROR:
.DEFAULT_GOAL := all
.PHONY: all test port-test test-ports test-native conformance micro format lint lint-format lint-includes \
        lint-python lint-tidy list-ports packages require-packages clean FORCE

# The CPU ------------------------------------------------------------------------------------------

HOST_CPU := $(patsubst mips64,mips64el,$(shell uname -m))
CPU := $(HOST_CPU)
CROSS := $(filter-out $(HOST_CPU),$(CPU))

# A CPU's port.mk may change these.
PORT := $(if $(wildcard arch/$(CPU)/context.cpp),$(CPU),generic)
PORT_FLAGS :=
TRIPLET := $(CPU)-linux-gnu
QEMU := qemu-$(CPU)
TAIL_CALLS := 0
-include arch/$(CPU)/port.mk

ifdef CROSS
CXX := $(TRIPLET)-g++
RUN := $(QEMU) -L /usr/$(TRIPLET)
endif

BUILD := build$(addprefix /,$(CROSS) $(SANITIZE))
FUDA := $(BUILD)/fuda

# Flags --------------------------------------------------------------------------------------------

# The check of virtual tables needs a pipe, and so fails falsely when descriptors have run out.
sanitizer.address := -fsanitize=address,undefined -fno-sanitize=vptr -fno-sanitize-recover=all
sanitizer.fuzzer := $(sanitizer.address) -fsanitize=fuzzer-no-link
sanitizer.thread := -fsanitize=thread
ifdef SANITIZE
SANITIZER := $(or $(sanitizer.$(SANITIZE)),$(error SANITIZE is address or thread))
# A sanitizer's work after a call keeps it from being a jump.
TAIL_CALLS := 0
endif

DEFINES := -DFUDA_CPU='"$(CPU)"' -DFUDA_TAIL_CALLS=$(TAIL_CALLS) $(if $(SANITIZE),-DFUDA_SANITIZED=1)
ifneq ($(PORT),generic)
DEFINES += -DFUDA_PORT_INSTRUCTIONS='"arch/$(PORT)/instructions.h"'
endif

# Shared libraries would double the start-up time. The REPL loads libedit when it needs it.
# The compiler's unwinder comes before libunwind, which would otherwise take over C++ exceptions.
# A sanitizer needs the shared C++ library, and that keeps the crash report's demangler to itself.
RUNTIME := $(if $(SANITIZE),-lstdc++ -lgcc_s -lsupc++,-static-libstdc++ -static-libgcc -lgcc_eh)
ifndef CROSS
DEFINES += $(foreach name,GMP CAPSTONE LIBUNWIND LIBEDIT LIBFFI,-DFUDA_HAVE_$(name)=1)
STATIC_LIBRARIES := gmp capstone unwind lzma ffi
LIBRARIES := $(STATIC_LIBRARIES:%=-l:lib%.a)
endif

# With fixed addresses, nil is a constant. Loading two words at once stalls if each was just stored.
LANGUAGE := -std=c++20 -I. -I$(BUILD) $(DEFINES) -Wall -Wextra $(if $(WERROR),-Werror)
COMPILE = $(CXX) $(LANGUAGE) $(OPT) -g1 -fno-pie -fno-strict-aliasing -fno-stack-protector \
          -fno-tree-slp-vectorize $(PORT_FLAGS) $(SANITIZER) $(CXXFLAGS)
LINK = $(CXX) -no-pie -pthread $(SANITIZER) $(LDFLAGS)

# Packages -----------------------------------------------------------------------------------------

# Each gives the package $2 unless the command, or the header, $1 is there.
for_command = $(if $(shell command -v $1),,$2)
for_header = $(if $(wildcard $(addsuffix /$1,/usr/include /usr/include/*-linux-* /usr/local/include)),,$2)
# Gives $2 if one of the goals $1 was asked for.
for_goals = $(if $(filter $1 packages,$(MAKECMDGOALS)),$2)

COMPILER := $(lastword $(filter-out -%,$(CXX)))
ifdef CROSS
MISSING := $(call for_command,$(COMPILER),g++-$(subst _,-,$(TRIPLET))) \
  $(call for_goals,test port-test conformance contest,$(call for_command,$(QEMU),qemu-user))
else
MISSING := $(call for_command,$(COMPILER),$(subst clang++,clang,$(notdir $(COMPILER)))) \
  $(call for_header,gmp.h,libgmp-dev) $(call for_header,capstone/capstone.h,libcapstone-dev) \
  $(call for_header,libunwind.h,libunwind-dev) $(call for_header,lzma.h,liblzma-dev) \
  $(call for_header,histedit.h,libedit-dev) $(call for_header,ffi.h,libffi-dev) \
  $(call for_goals,test deb,$(call for_command,dpkg-shlibdeps,dpkg-dev)) \
  $(call for_goals,test lint%,$(call for_header,gtest/gtest.h,libgtest-dev))
endif
MISSING += $(call for_goals,test conformance soak contest compare parallel lint%,$(call for_command,python3,python3))
ifneq ($(filter fuzz%,$(MAKECMDGOALS)),)
MISSING += $(if $(wildcard /usr/lib/llvm-*/lib/clang/*/lib/linux/libclang_rt.fuzzer-*),,libclang-rt-dev) \
  $(call for_command,clang++,clang) $(call for_command,python3,python3)
endif
ifneq ($(filter micro lint%,$(MAKECMDGOALS)),)
MISSING += $(call for_header,benchmark/benchmark.h,libbenchmark-dev)
endif
ifneq ($(filter format lint%,$(MAKECMDGOALS)),)
MISSING += $(foreach tool,clang-format clang-tidy flake8 mypy,$(call for_command,$(tool),$(tool)))
endif
MISSING := $(strip $(MISSING))

APT := $(if $(filter 0,$(shell id -u)),,sudo) env DEBIAN_FRONTEND=noninteractive apt-get -q
packages:
ifneq ($(MISSING),)
	$(APT) update
	$(APT) install -y --no-install-recommends $(MISSING)
endif

require-packages:
ifneq ($(MISSING),)
	@echo "Fuda needs these Debian packages: $(MISSING)" >&2
	@echo "Install them with: make packages$(if $(CROSS), CPU=$(CPU))" >&2
	@false
endif

INSTALLING := $(call for_goals,test port-test conformance soak contest compare parallel micro deb format fuzz% lint%,yes)

# Building -----------------------------------------------------------------------------------------

sources_in = $(sort $(shell find $1 -name '*.cpp' 2>/dev/null))

# A unity build compiles each folder as one file, all.cpp, and so reads the C++ library's headers
# far less often. For its sake, file-local names must differ within a folder.
ALONE := $(if $(UNITY),arch/% cli/main.cpp vm/interp/handlers%,%)
units_of = $(filter $(ALONE),$1) $(patsubst %,$(BUILD)/%all.cpp,$(sort $(dir $(filter-out $(ALONE),$1))))
objects_of = $(patsubst %.cpp,$(BUILD)/%.o,$(patsubst $(BUILD)/%,%,$(call units_of,$1)))

ARCH_SOURCES := $(filter-out %_test.cpp,$(wildcard arch/*.cpp arch/$(PORT)/*.cpp))
VM_SOURCES := $(call sources_in,gc vm builtins)
CLI_SOURCES := $(filter-out cli/main.cpp,$(call sources_in,cli))
UNIT_SOURCES := $(call sources_in,test/unit) $(wildcard arch/$(PORT)/*_test.cpp)
MICRO_SOURCES := $(call sources_in,bench/micro)
library.utilisp := $(sort $(wildcard lisp/utilisp/*.l))
library.concurrent := $(sort $(wildcard lisp/concurrent/*.l))
library.pailisp := $(sort $(wildcard lisp/pailisp/*.scm))

ARCH_OBJECTS := $(call objects_of,$(ARCH_SOURCES))
SHARED_OBJECTS := $(ARCH_OBJECTS) $(call objects_of,$(VM_SOURCES) $(CLI_SOURCES))

all: $(FUDA)

$(FUDA): $(SHARED_OBJECTS) $(BUILD)/cli/main.o
$(BUILD)/port_test: $(ARCH_OBJECTS) $(BUILD)/arch/port_test.o
$(BUILD)/unit_tests: $(SHARED_OBJECTS) $(call objects_of,$(UNIT_SOURCES))
$(BUILD)/unit_tests: LIBRARIES += -lgtest
$(BUILD)/micro: $(SHARED_OBJECTS) $(call objects_of,$(MICRO_SOURCES))
$(BUILD)/micro: LIBRARIES += -lbenchmark_main -lbenchmark

# The build ID keeps apart what different builds put in the native-code cache.
$(FUDA) $(BUILD)/port_test $(BUILD)/unit_tests $(BUILD)/micro:
	@echo "link $@"
	@$(LINK) $^ $(RUNTIME) $(LIBRARIES) -Wl,--build-id -o $@

# The handlers call each other in tail position, which takes the optimiser.
ifeq ($(TAIL_CALLS),1)
$(BUILD)/vm/interp/handlers.o: FILE_FLAGS := -O2
endif
# tools/fuda_gdb.py reads the layout of objects from this file's types.
$(BUILD)/vm/symbols.o: FILE_FLAGS := -g
# This test uses every register, the frame pointer too.
$(BUILD)/arch/port_test.o: FILE_FLAGS := -O2 -fomit-frame-pointer -fno-sanitize=all

define compile
@echo "compile $<"
@mkdir -p $(@D)
@$(COMPILE) $(or $(FILE_FLAGS),-include $(PREFIX_HEADER)) -MMD -MP -c $< -o $@
endef

# Reading the C++ library's headers is half of the work for most files, so it is done once.
PREFIX_HEADER := $(BUILD)/prefix.h
COMMON_HEADERS := algorithm array atomic chrono cmath cstring deque functional map memory mutex \
                  optional span stdexcept string string_view unordered_map utility vector
$(PREFIX_HEADER).gch: $(BUILD)/commands
	@printf '#include <%s>\n' $(COMMON_HEADERS) > $(PREFIX_HEADER)
	@$(COMPILE) -x c++-header -c $(PREFIX_HEADER) -o $@

$(BUILD)/%.o: %.cpp $(PREFIX_HEADER).gch
	$(compile)

$(BUILD)/%/all.o: $(BUILD)/%/all.cpp $(PREFIX_HEADER).gch
	$(compile)

# Writes the output of the commands $1 to the target, but leaves it alone if it has that already.
update = mkdir -p $(@D); ($1) > $@.new && if cmp -s $@.new $@; then rm $@.new; else mv $@.new $@; fi

.PRECIOUS: $(BUILD)/%/all.cpp
$(BUILD)/%/all.cpp: FORCE
	@$(call update,printf '#include "%s"\n' $(filter-out $(ALONE),$(sort $(wildcard $*/*.cpp))))

# All is built again when the compiler or its flags change.
$(BUILD)/commands: FORCE | $(if $(INSTALLING),packages,require-packages)
	@$(call update,echo $(COMPILE); echo $(LINK) $(RUNTIME) $(UNITY); $(CXX) --version)

# Each dialect's library, as one string literal in which each file follows a line with its name.
$(BUILD)/utilisp_library.inc: $(library.utilisp)
$(BUILD)/concurrent_library.inc: $(library.concurrent)
$(BUILD)/pailisp_library.inc: $(library.pailisp)
$(BUILD)/%_library.inc: lisp/% Makefile
	@mkdir -p $(@D)
	@(printf 'R"fuda_library(\n'; for file in $(library.$*); do echo ";;;; $$file"; cat $$file; done; \
	  printf ')fuda_library"\n') > $@
$(BUILD)/vm/library.o $(BUILD)/vm/all.o: $(BUILD)/utilisp_library.inc $(BUILD)/concurrent_library.inc
$(addprefix $(BUILD)/vm/compile/pailisp/,standard.o all.o): $(BUILD)/pailisp_library.inc

-include $(patsubst %.o,%.d,$(call objects_of,$(call sources_in,arch gc vm builtins cli test bench)))

clean:
	rm -rf build

# Tests and benchmarks -----------------------------------------------------------------------------

# Comes before a command that runs Fuda, to keep its native code out of the user's cache.
SCRATCH := XDG_CACHE_HOME='$(abspath $(BUILD))/cache'
ifdef CROSS
export FUDA_CC := $(TRIPLET)-gcc
endif

# A cross build has no GoogleTest.
TEST_PROGRAMS := $(BUILD)/port_test $(if $(CROSS),,$(BUILD)/unit_tests)

test: $(FUDA) $(TEST_PROGRAMS)
	@python3 test/run.py --emulator '$(RUN)' --fuda $(FUDA) $(TEST_PROGRAMS:%=--program %) $(TESTS)

port-test: $(BUILD)/port_test
	@$(RUN) $<

test-ports:
	@set -e; for cpu in $(PORTS); do echo "== $$cpu"; \
	  $(MAKE) test CPU=$$cpu UNITY=1; $(MAKE) conformance CPU=$$cpu UNITY=1; done

list-ports:
	@echo $(PORTS)

# The recorded cases are kept outside the checkout. SAMPLE=10 runs every tenth.
CASES := ../shared/conformance
SAMPLE := 1
SUITES := utilisp concurrent scheme pailisp papers
conformance: $(FUDA)
ifeq ($(wildcard $(CASES)/run),)
	@echo "No conformance cases were run: $(CASES) does not exist."
else
	@awk 'NR % $(SAMPLE) == 0' $(SUITES:%=$(CASES)/%.jsonl) > $(BUILD)/cases.jsonl
	@$(SCRATCH) python3 $(CASES)/run '$(RUN) $(FUDA) $(FLAGS)' $(BUILD)/cases.jsonl
endif

.PHONY: soak
SOAK_TIME := 600
soak: $(FUDA)
	@python3 test/soak/soak.py --fuda '$(RUN) $(FUDA) $(FLAGS)' --seconds $(SOAK_TIME)

# CHIBI and R7RS name checkouts of the public Scheme suites (see bench/README.md).
ALL_NATIVE := FLAGS='--native all $(FLAGS)'
test-native: $(FUDA)
	@$(MAKE) conformance $(ALL_NATIVE)
ifeq ($(SAMPLE),1)
	@python3 test/run.py --emulator '$(RUN)' --fuda $(FUDA) --flags='--native all' --mode default test/lisp
	@NATIVE_PROGRAMS=40 python3 test/run.py --emulator '$(RUN)' --fuda $(FUDA) test/cli/test_native_differential.py
endif
	@$(if $(CHIBI),$(MAKE) chibi $(ALL_NATIVE))
	@$(if $(R7RS),$(MAKE) r7rs $(ALL_NATIVE) TIERS=warm R7RS_OPTIONS=--alone)

micro: $(BUILD)/micro
	$< $(MICRO_FLAGS)

-include bench/bench.mk
-include test/fuzz/fuzz.mk
-include docs/docs.mk
-include packaging/install.mk

# Style --------------------------------------------------------------------------------------------

files_named = $(sort $(shell find $(wildcard arch gc vm builtins cli test bench tools) -name '$1'))
CPP_FILES = $(call files_named,*.cpp) $(call files_named,*.h)
PYTHON_FILES = $(call files_named,*.py)

format: | packages
	@clang-format -i $(CPP_FILES)

lint: lint-format lint-includes lint-python lint-tidy

lint-format: | packages
	@clang-format --dry-run -Werror $(CPP_FILES)

lint-includes: | packages
	@python3 tools/check_includes.py

lint-python: | packages
	@flake8 $(PYTHON_FILES)
	@mypy --strict --cache-dir $(BUILD)/mypy \
	  $(foreach file,$(PYTHON_FILES),$(if $(filter test_%,$(notdir $(file))),,$(file)))

TIDIED := $(ARCH_SOURCES) arch/port_test.cpp $(VM_SOURCES) $(CLI_SOURCES) cli/main.cpp \
          $(UNIT_SOURCES) $(MICRO_SOURCES) $(call sources_in,test/fuzz)
lint-tidy: $(addprefix tidy/,$(call units_of,$(TIDIED)))

# `make tidy/gc/heap.cpp` checks one file.
tidy/%: % $(patsubst %,$(BUILD)/%_library.inc,utilisp concurrent pailisp) FORCE | packages
	@echo "tidy $*"
	@clang-tidy --quiet $* -- $(LANGUAGE) -fno-caret-diagnostics
