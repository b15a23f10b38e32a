OPT ?= -O2
BUILD := build
FUDA := $(BUILD)/fuda
COMPILE_FLAGS := -std=c++20 $(OPT) -g1 -I. -I$(BUILD) -Wall -Wextra -fno-pie -fno-strict-aliasing -fno-stack-protector -fcf-protection=none -MMD -MP
SOURCES := $(shell find gc vm builtins cli -name '*.cpp')
OBJECTS := $(SOURCES:%.cpp=$(BUILD)/%.o)
LIBRARY := $(sort $(wildcard lisp/utilisp/*.l))

$(FUDA): $(OBJECTS)
	$(CXX) -no-pie -static-libstdc++ -static-libgcc $^ -l:libgmp.a -o $@

# The handlers call each other in tail position, which takes the optimiser.
$(BUILD)/vm/interp/handlers%.o: COMPILE_FLAGS += -O2

$(BUILD)/%.o: %.cpp
	@mkdir -p $(@D)
	$(CXX) $(COMPILE_FLAGS) -c $< -o $@

# The Lisp library, as one string literal.
$(BUILD)/utilisp_library.inc: $(LIBRARY) lisp/utilisp
	@mkdir -p $(@D)
	(printf 'R"fuda_library(\n'; cat $(LIBRARY); printf ')fuda_library"\n') > $@
$(BUILD)/vm/library.o: $(BUILD)/utilisp_library.inc

-include $(OBJECTS:.o=.d)
-include bench/bench.mk
