# shellcheck shell=bash disable=SC2154
# RocksDB's db_bench: concurrent writers, flushes, compaction and readers, then the keys it holds.

prepare() {
    need rocksdb-tools
}

workload() {
    subject db_bench --db="$PWD/db" --threads=8 --num=5000 --seed=1 --compression_type=none \
        --write_buffer_size=262144 --cache_numshardbits=0 \
        --benchmarks=fillseq,overwrite,readwhilewriting,compact,readrandom |
        tee -a /dev/stderr | grep '^readrandom' | grep -oE '\([0-9]+ of [0-9]+ found\)'
    subject ldb --db="$PWD/db" scan --hex --no_value | cksum
}
