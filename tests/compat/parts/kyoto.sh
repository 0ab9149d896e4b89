# shellcheck shell=bash disable=SC2154
# Kyoto Cabinet's tests of its cache database, which check their own data.

prepare() {
    need kyotocabinet-utils
}

workload() {
    subject kccachetest wicked -th 8 -it 1 30000 | grep -x ok
    subject kccachetest order -th 8 -rnd -etc 10000 | grep -x ok
    subject kccachetest tran -th 4 -it 1 3000 | grep -x ok
}
