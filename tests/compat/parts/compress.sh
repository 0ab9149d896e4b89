# shellcheck shell=bash disable=SC2154
# pigz and zstd, whose output does not depend on how their threads are scheduled.

prepare() {
    need pigz zstd
}

workload() {
    seq 4000000 >text
    subject pigz -p 8 -b 32 -1 --no-time <text >text.gz
    subject pigz -d <text.gz | cmp - text
    subject zstd -T8 -B512K <text >text.zst
    subject zstd -d <text.zst | cmp - text
    cksum text.gz text.zst
}
