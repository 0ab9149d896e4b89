#!/bin/bash
# A program that we did not write gives the same bytes under every shim as on glibc.
set -euo pipefail

if ! command -v pigz >/dev/null; then
    echo "pigz is not installed"
    exit 77
fi

compress() { # SHIM
    seq 400000 | timeout 120 env "LD_PRELOAD=$1" pigz -p 4 -b 32 -1 --no-time | cksum
}

expected=$(compress "")
for shim in "${top_builddir:?}"/lib/.libs/libconclock-preload.so \
    "$top_builddir"/lib/conclock/.libs/*.so; do
    bindings=$(LD_PRELOAD=$shim LD_BIND_NOW=1 LD_DEBUG=bindings pigz --version 2>&1)
    if ! grep -F "to $shim" <<<"$bindings" | grep pthread_cond_wait >/dev/null; then
        echo "pigz is not bound to $shim"
        exit 1
    fi
    actual=$(compress "$shim")
    if [[ $actual != "$expected" ]]; then
        echo "under $shim the checksum is $actual, not $expected"
        exit 1
    fi
done
