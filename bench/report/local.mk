EXTRA_DIST += bench/report/charts.py bench/report/report.py bench/report/results.py \
	bench/report/tables.py

# BENCH_FLAGS is for the harness: `make bench BENCH_FLAGS='--quick --filter=mutex'`. The shell splits
# it but expands no pattern in it. A run that went wrong (status 1) still gets its report.
bench_results = bench/results
bench_report = python3 -B $(top_srcdir)/bench/report/report.py $(bench_results)

.PHONY: bench bench-doc
bench: all
	@$(MAKE) $(AM_MAKEFLAGS) bench-adapters
	@$(MKDIR_P) $(bench_results)
	@set -f; set -- $(BENCH_FLAGS); \
	bench/harness --csv=$(bench_results)/results.csv "$$@"; status=$$?; \
	test $$status -le 1 || exit $$status; \
	if command -v python3 >/dev/null; then \
		$(bench_report) --compiler='$(CC)' --flags="$$*" || exit; \
	else \
		echo 'No charts: install python3.'; \
	fi; \
	echo 'Every figure is in $(bench_results)/results.csv.'; \
	exit $$status

# Puts the last run's figures and charts into the manual.
bench-doc:
	@$(bench_report) --publish=$(top_srcdir)/doc
