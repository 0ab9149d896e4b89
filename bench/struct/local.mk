bench_harness_SOURCES += \
	bench/struct/adapters.h \
	bench/struct/counter.c \
	bench/struct/families.c bench/struct/families.h \
	bench/struct/fill.c \
	bench/struct/queue.c \
	bench/struct/table.c

bench_modules += bench/conclock_struct.la
bench_conclock_struct_la_SOURCES = bench/struct/adapter_conclock.c
bench_conclock_struct_la_CPPFLAGS = $(bench_cppflags)
bench_conclock_struct_la_CFLAGS = $(bench_cflags)
bench_conclock_struct_la_LDFLAGS = $(bench_module_ldflags)
bench_conclock_struct_la_LIBADD = lib/libconclock.la

if HAVE_CXX
bench_modules += bench/standard_struct.la
bench_standard_struct_la_SOURCES = bench/struct/adapter_standard.cpp
bench_standard_struct_la_CPPFLAGS = $(bench_cppflags)
bench_standard_struct_la_CXXFLAGS = $(bench_cxxflags)
bench_standard_struct_la_LDFLAGS = $(bench_module_ldflags)
endif

if BENCH_URCU
bench_modules += bench/urcu_struct.la
bench_urcu_struct_la_SOURCES = bench/struct/adapter_urcu.c
bench_urcu_struct_la_CPPFLAGS = $(bench_cppflags) $(URCU_CFLAGS)
bench_urcu_struct_la_CFLAGS = $(bench_cflags)
bench_urcu_struct_la_LDFLAGS = $(bench_module_ldflags)
bench_urcu_struct_la_LIBADD = $(URCU_LIBS)
endif

if BENCH_TBB
bench_modules += bench/tbb_struct.la
bench_tbb_struct_la_SOURCES = bench/struct/adapter_tbb.cpp bench/struct/keys.hpp
bench_tbb_struct_la_CPPFLAGS = $(bench_cppflags) $(TBB_CFLAGS)
bench_tbb_struct_la_CXXFLAGS = $(bench_cxxflags)
bench_tbb_struct_la_LDFLAGS = $(bench_module_ldflags)
bench_tbb_struct_la_LIBADD = $(TBB_LIBS)
endif

if BENCH_CUCKOO
bench_modules += bench/cuckoo_struct.la
bench_cuckoo_struct_la_SOURCES = bench/struct/adapter_cuckoo.cpp bench/struct/keys.hpp
bench_cuckoo_struct_la_CPPFLAGS = $(bench_cppflags)
bench_cuckoo_struct_la_CXXFLAGS = $(bench_cxxflags)
bench_cuckoo_struct_la_LDFLAGS = $(bench_module_ldflags)
endif

if BENCH_MOODYCAMEL
bench_modules += bench/moodycamel_struct.la
bench_moodycamel_struct_la_SOURCES = bench/struct/adapter_moodycamel.cpp
bench_moodycamel_struct_la_CPPFLAGS = $(bench_cppflags)
bench_moodycamel_struct_la_CXXFLAGS = $(bench_cxxflags)
bench_moodycamel_struct_la_LDFLAGS = $(bench_module_ldflags)
endif
