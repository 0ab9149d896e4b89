EXTRA_DIST += \
	.clang-format \
	.clang-tidy \
	bootstrap \
	build-aux/coverage \
	build-aux/debian \
	build-aux/demo.bash \
	build-aux/lint \
	build-aux/make-debs \
	build-aux/packages.bash \
	tests/.clang-tidy

# The baseline is x86-64's, from gcc. Only what the public headers show is part of it.
abi_baseline = $(top_srcdir)/lib/libconclock.abi
EXTRA_DIST += lib/libconclock.abi
CLEANFILES += current.abi

current.abi: lib/libconclock.la
	@readelf --sections lib/.libs/libconclock.so | grep -q debug_info || \
		{ echo 'the ABI cannot be read from a library built without -g' >&2; exit 1; }
	$(AM_V_GEN)abidw --headers-dir $(top_srcdir)/include --drop-private-types \
		--drop-undefined-syms --exported-interfaces-only --no-corpus-path --no-comp-dir-path \
		--no-show-locs --short-locs --no-elf-needed --type-id-style hash \
		--out-file $@ lib/.libs/libconclock.so

.PHONY: check-abi update-abi coverage

# New exports pass. Any other change is taken to be incompatible.
check-abi: current.abi
	abidiff --no-added-syms $(abi_baseline) current.abi

update-abi: current.abi
	cp current.abi $(abi_baseline)

coverage:
	bash $(top_srcdir)/build-aux/coverage coverage
