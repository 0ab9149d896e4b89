#!/usr/bin/env bash
# clang's -Wthread-safety accepts right uses of every lock, and rejects wrong ones.
# shellcheck source=common.bash
source "$(dirname "$0")/common.bash"

have clang || skip "clang is not installed"
cd "$scratch"

# Each line that ends in BAD must draw a warning, and no other line may.
check() {
    local file=$1
    clang -fsyntax-only -I"$top_srcdir/include" -Wthread-safety "$@" 2>log || fail "$(cat log)"
    diff <(grep -n 'BAD$' "$file" | sed "s/:.*//; s/^/$file:/" | sort) \
        <(grep ': warning:' log | cut -d: -f1,2 | sort -u) || fail "$(cat -n "$file" log)"
}

# uses NAME DECLARATION LOCK TRY UNTIL UNLOCK
uses() {
    cat <<END
$2;
int $1_data CONCLOCK_GUARDED_BY(&$1);
void $1_locks(void) { $3; $1_data++; $6; }
void $1_tries(void) { if ($4) { $1_data++; $6; } }
void $1_waits(void) { if ($5) { $1_data++; $6; } }
void $1_forgets_to_lock(void) { $1_data++; } // BAD
void $1_forgets_to_unlock(void) { $3; } // BAD
void $1_unlocks_twice(void) { $3; $6; $6; } // BAD
void $1_goes_on_after_failing(void) { if (!($4)) $1_data++; else $6; } // BAD
END
}

{
    echo '#include <conclock.h>'
    for name in twophase qlock tas cas llsc ticket mcs yield; do
        call=conclock_$name
        uses "$name" "${call}_t $name" "${call}_lock(&$name)" "${call}_try_lock(&$name)" \
            "${call}_lock_until(&$name, 0, 0) == 0" "${call}_unlock(&$name)"
    done
    uses mutex 'conclock_mutex_t mutex' 'conclock_mutex_lock(&mutex)' \
        'conclock_mutex_trylock(&mutex) == 0' 'conclock_mutex_timedlock(&mutex, 0) == 0' \
        'conclock_mutex_unlock(&mutex)'
    uses rw 'conclock_rwlock_t rw' 'conclock_rwlock_wrlock(&rw)' \
        'conclock_rwlock_trywrlock(&rw) == 0' 'conclock_rwlock_timedwrlock(&rw, 0) == 0' \
        'conclock_rwlock_unlock(&rw)'
    cat <<'END'
void reads(int *to) { conclock_rwlock_rdlock(&rw); *to = rw_data; conclock_rwlock_unlock(&rw); }
void writes(void) { conclock_rwlock_rdlock(&rw); rw_data = 1; conclock_rwlock_unlock(&rw); } // BAD
void waits(conclock_cond_t *cond) CONCLOCK_REQUIRES(&mutex) { conclock_cond_wait(cond, &mutex); }
void waits_unlocked(conclock_cond_t *cond) { conclock_cond_wait(cond, &mutex); } // BAD
END
} >uses.c
check uses.c -std=gnu11

[[ ${HAVE_CXX-} == yes ]] || exit 0
{
    echo '#include <conclock.hpp>'
    for name in twophase_lock mutex recursive_mutex shared_mutex; do
        uses "$name" "conclock::$name $name" "$name.lock()" "$name.try_lock()" \
            "$name.try_lock_for(std::chrono::seconds(1))" "$name.unlock()"
    done
    cat <<'END'
void guards() { conclock::lock_guard guard(mutex); mutex_data++; }
void guards_another() { conclock::lock_guard guard(shared_mutex); mutex_data++; } // BAD
void reads(int *to) { shared_mutex.lock_shared(); *to = shared_mutex_data; shared_mutex.unlock_shared(); }
void writes() { shared_mutex.lock_shared(); shared_mutex_data++; shared_mutex.unlock_shared(); } // BAD
END
} >uses.cpp
check uses.cpp -std=c++17 -fno-exceptions
