# Builds the model checker and the objects that it runs, in the current folder, where `lib`,
# `include` and `tests` are links to the source tree, or altered copies of it. GNU make.
#
#   shipped.so   the library as it is shipped
#   ordered.so   with a fully ordered release and no safety timer, to hide no lost wake-up

CFLAGS = -std=gnu11 -g -fno-strict-aliasing -fvisibility=hidden -MMD -U_FORTIFY_SOURCE \
	-include config.h -Itests
# On aarch64 the default dialect of thread-local storage does not call __tls_get_addr.
dialect := $(if $(filter aarch64%,$(shell $(CC) -dumpmachine)),-mtls-dialect=trad)
subject_flags = -O1 -fPIC -fno-builtin $(dialect) -Itests/model/fake/include -Iinclude -Ilib
checked_flags = $(subject_flags) -fsanitize=thread

objects = $(patsubst %.c,$(1)/%.o,$(wildcard $(2)))
replaced = lib/sys/cpu.c lib/sys/entropy.c lib/sys/percpu.c lib/sys/vdso.c
library = $(filter-out $(replaced),$(wildcard $(patsubst %,lib/%/*.c,sys wait lock sync struct)))

engine := $(call objects,engine,tests/model/engine/*.c)
common := $(call objects,plain,tests/model/fake/*.c) $(call objects,shipped,tests/model/scenarios/*.c)
shipped := $(call objects,shipped,$(library))
ordered := $(call objects,ordered,$(library))

.PHONY: all
all: explore shipped.so ordered.so

explore: $(engine)
	$(CC) -rdynamic -o $@ $^ -ldl

shipped.so: $(common) $(shipped)
ordered.so: $(common) $(ordered)

# Without relro the object has one writable segment, which is all that a run can change.
%.so:
	$(CC) -shared -Wl,-z,norelro,-z,now,-Bsymbolic -o $@ $^

compile = mkdir -p $(@D) && $(CC) $(CFLAGS) $(1) -c -o $@ $<

engine/%.o: %.c
	$(call compile,-O2)
plain/%.o: %.c
	$(call compile,$(subject_flags))
shipped/%.o: %.c
	$(call compile,$(checked_flags))
ordered/%.o: %.c
	$(call compile,$(checked_flags) -DCONCLOCK_ORDERED_RELEASE)

-include $(patsubst %.o,%.d,$(engine) $(common) $(shipped) $(ordered))
