#!/bin/bash
# glibc goes first, because it is the contract: a scenario that fails there is itself wrong.
set -e
run=$(dirname "$0")/run.sh

STRESS_MS=${STRESS_MS:-10} bash "$run" glibc
bash "$run" default
STRESS_MS=${STRESS_MS:-10} bash "$run" -s '@(mutex|cond|rwlock|c11|version|fork)/*' linked
