EXTRA_DIST += tests/mutants/check tests/mutants/faults.bash

# For some only: make check-mutants MUTANTS='cond-*'
.PHONY: check-mutants
check-mutants: model-objects
	@$(model_in_folder) CC='$(CC)' MAKE='$(MAKE)' bash tests/mutants/check '$(MUTANTS)'
