# The benchmarks. bench/README.md describes the targets and their variables.

.PHONY: contest compare startup scaling growth processes parallel r7rs chibi chart

BENCH_PYTHON = $(SCRATCH) python3 -B
BENCH_OPTIONS = --fuda='$(FUDA)' --run='$(RUN)' --flags='$(FLAGS)' \
                $(if $(JSON),--json='$(JSON)') $(if $(REPEAT),--repeat='$(REPEAT)')
COMPARISON_OPTIONS = $(BENCH_OPTIONS) --peers='$(PEERS)' --tiers='$(TIERS)' $(if $(JOBS),--jobs='$(JOBS)')

# Separate makes, because the build looks for the packages when the Makefile is read.
contest:
	@$(MAKE) --no-print-directory packages
	@$(MAKE) --no-print-directory $(FUDA)
	@$(BENCH_PYTHON) bench/run_contest.py $(BENCH_OPTIONS) $(ROWS)

compare: $(FUDA)
	@$(BENCH_PYTHON) bench/compare.py $(COMPARISON_OPTIONS) $(ROWS)

startup: $(FUDA)
	@$(BENCH_PYTHON) bench/startup.py $(BENCH_OPTIONS)

scaling: $(FUDA)
	@$(BENCH_PYTHON) bench/run_scaling.py $(BENCH_OPTIONS)

growth: $(FUDA)
	@$(BENCH_PYTHON) bench/run_growth.py $(BENCH_OPTIONS) $(ROWS)

processes: $(FUDA)
	@$(BENCH_PYTHON) bench/run_processes.py $(BENCH_OPTIONS)

PLOT = $(BUILD)/parallel.svg
parallel: $(FUDA)
	@$(BENCH_PYTHON) bench/run_parallel.py $(BENCH_OPTIONS) --peers='$(PEERS)' --plot='$(PLOT)' $(ROWS)

r7rs: $(FUDA)
	@$(BENCH_PYTHON) bench/peers/r7rs.py $(COMPARISON_OPTIONS) $(R7RS_OPTIONS) '$(R7RS)' $(ROWS)

chibi: $(FUDA)
	@$(BENCH_PYTHON) bench/peers/chibi.py $(BENCH_OPTIONS) '$(CHIBI)'

RESULTS = bench/results
chart:
	@$(BENCH_PYTHON) bench/chart.py --output docs/comparison.svg \
	  --panel 'The Lisp contest' $(RESULTS)/contest.json \
	  $(if $(wildcard $(RESULTS)/r7rs.json),--panel r7rs-benchmarks $(RESULTS)/r7rs.json)
