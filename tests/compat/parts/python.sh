# shellcheck shell=bash disable=SC2154
# CPython's own tests of threads, queues and fork.

python=/usr/bin/python3

prepare() {
    need python3
    need "libpython$("$python" -c 'import sys; print("%d.%d" % sys.version_info[:2])')-testsuite"
}

workload() {
    subject "$python" -m test --verbose test_threading test_queue test_fork1 |
        tee -a /dev/stderr | grep -oE '^(Ran [0-9]+ tests?|OK.*)'
}
