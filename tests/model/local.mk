# The model checker compiles the library in its own way, so it has its own makefile and folder.
model_folder = build-model
model_in_folder = cd $(model_folder) &&
model_make = $(MAKE) --no-print-directory --silent -f tests/model/build.mk CC='$(CC)'

EXTRA_DIST += tests/model/build.mk tests/model/check tests/model/model.h \
	tests/model/engine tests/model/fake tests/model/scenarios tests/model/spin

.PHONY: model-objects check-model check-interleavings check-spin count-traffic clean-model
model-objects: config.h
	@$(MKDIR_P) $(model_folder)
	@for name in include lib tests; do \
		ln -sfn '$(abs_top_srcdir)'/$$name $(model_folder)/$$name; done
	@cp -p config.h $(model_folder)
	@echo '  MAKE     $(model_folder)'
	+@$(model_in_folder) $(model_make)

# To look further: make check-model MODEL_OPTIONS='--bound 3 --random 1000000 --seed 7'
check-interleavings: model-objects
	@$(model_in_folder) bash tests/model/check $(MODEL_OPTIONS)

check-spin: model-objects
	@$(model_in_folder) CC='$(CC)' bash tests/model/spin/check

check-model: check-interleavings check-spin

count-traffic: model-objects
	@$(model_in_folder) ./explore --count ./shipped.so 'count/*'

clean-local: clean-model
clean-model:
	rm -rf $(model_folder)
