#!/bin/bash
# Short stress loops, because FIFO spin locks collapse when threads outnumber processors.
STRESS_MS=${STRESS_MS:-1} exec bash "$(dirname "$0")/run.sh" -s '!(scale/ten_million*)' \
    tas cas llsc ticket mcs yield queue
