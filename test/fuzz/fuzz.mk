# Fuzzing with libFuzzer. An input that fails is saved in the build folder, as fuzz-TARGET-crash-*,
# and `build/fuzzer/fuzz --target=TARGET FILE` tries it again.
#
#   make fuzz FUZZ_TIME=1200   each of the FUZZ_TARGETS for so many seconds, guided by coverage and
#                              under the sanitizers; builds in build/fuzzer/ with Clang
#   make fuzz-pass             FUZZ_RUNS seeded inputs for each, on whichever build the flags choose

.PHONY: fuzz fuzz-pass

FUZZ_TARGETS := $(foreach dialect,utilisp deck scheme,$(dialect)-reader $(dialect)-compiler) decoders
FUZZ_TIME := 60
FUZZ_RUNS := 10000
FUZZ_FLAGS := -seed=1 -runs=$(FUZZ_RUNS)

fuzz:
	@$(MAKE) fuzz-pass SANITIZE=fuzzer CXX=clang++ UNITY=1 OPT=-O1 FUZZ_FLAGS=-max_total_time=$(FUZZ_TIME)

fuzz-pass: $(addprefix fuzz/,$(FUZZ_TARGETS))

$(BUILD)/fuzz: $(SHARED_OBJECTS) $(call objects_of,$(call sources_in,test/fuzz))
	@echo "link $@"
	@$(LINK) $^ $$(clang++ -print-file-name=libclang_rt.fuzzer-$(CPU).a) $(RUNTIME) $(LIBRARIES) -o $@

# The corpus grows from run to run. Symbols are never freed, hence the high limit on memory.
fuzz/%: $(BUILD)/fuzz FORCE
	@python3 test/fuzz/seeds.py $* $(BUILD)/corpus/$*
	@$< --target=$* $(FUZZ_FLAGS) -max_len=1000 -timeout=60 -rss_limit_mb=4096 -detect_leaks=0 \
	  -artifact_prefix=$<-$*- $(BUILD)/corpus/$* > $<-$*.log 2>&1 || (tail -n 60 $<-$*.log; false)
	@echo "fuzz $*: $$(grep '^Done' $<-$*.log)"
