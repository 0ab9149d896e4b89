bench_harness_SOURCES += bench/struct/families.c
