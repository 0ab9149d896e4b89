#!/bin/bash
# The counters again, with glibc told not to register restartable sequences.
GLIBC_TUNABLES=glibc.pthread.rseq=0 CK_RUN_CASE=counters \
    exec "${top_builddir:?}/tests/struct/structures"
