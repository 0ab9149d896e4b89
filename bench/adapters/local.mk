bench_modules += bench/conclock.la
bench_conclock_la_SOURCES = bench/adapters/conclock.c
bench_conclock_la_CPPFLAGS = $(bench_cppflags)
bench_conclock_la_CFLAGS = $(bench_cflags)
bench_conclock_la_LDFLAGS = $(bench_module_ldflags)
bench_conclock_la_LIBADD = lib/libconclock.la

if BENCH_NSYNC
bench_modules += bench/nsync.la
bench_nsync_la_SOURCES = bench/adapters/nsync.c
bench_nsync_la_CPPFLAGS = $(bench_cppflags)
bench_nsync_la_CFLAGS = $(bench_cflags)
bench_nsync_la_LDFLAGS = $(bench_module_ldflags)
bench_nsync_la_LIBADD = -lnsync
endif

if BENCH_ABSEIL
bench_modules += bench/abseil.la
bench_abseil_la_SOURCES = bench/adapters/abseil.cpp
bench_abseil_la_CPPFLAGS = $(bench_cppflags) $(ABSEIL_CFLAGS)
bench_abseil_la_CXXFLAGS = $(bench_cxxflags)
bench_abseil_la_LDFLAGS = $(bench_module_ldflags)
bench_abseil_la_LIBADD = $(ABSEIL_LIBS)
endif

if BENCH_TBB
bench_modules += bench/tbb.la
bench_tbb_la_SOURCES = bench/adapters/tbb.cpp
bench_tbb_la_CPPFLAGS = $(bench_cppflags) $(TBB_CFLAGS)
bench_tbb_la_CXXFLAGS = $(bench_cxxflags)
bench_tbb_la_LDFLAGS = $(bench_module_ldflags)
bench_tbb_la_LIBADD = $(TBB_LIBS)
endif

if BENCH_CK
bench_modules += bench/ck.la
bench_ck_la_SOURCES = bench/adapters/ck.c
bench_ck_la_CPPFLAGS = $(bench_cppflags) $(CK_CFLAGS)
bench_ck_la_CFLAGS = $(bench_cflags)
bench_ck_la_LDFLAGS = $(bench_module_ldflags)
endif

# Cargo writes beside the manifest, so it is given a copy. It takes crates from the system only.
parking_lot_sources = bench/adapters/parking_lot/Cargo.toml bench/adapters/parking_lot/adapter.rs
EXTRA_DIST += $(parking_lot_sources)

if BENCH_PARKING_LOT
bench_cargo_modules += bench/.libs/parking_lot.so
bench/.libs/parking_lot.so: $(parking_lot_sources)
	$(AM_V_at)$(MKDIR_P) bench/cargo bench/.libs
	$(AM_V_at)cp -f $^ bench/cargo
	$(AM_V_GEN)cd bench/cargo && rm -f Cargo.lock && \
		MAKEFLAGS= CARGO_HOME=$$PWD/home $(CARGO) build --quiet --release --offline \
		--target-dir target --config 'source.crates-io.replace-with="system"' \
		--config 'source.system.directory="$(CARGO_CRATES)"'
	$(AM_V_at)cp -f bench/cargo/target/release/libparking_lot_adapter.so $@
endif
