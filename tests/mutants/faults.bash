# fault NAME BUILD:SCENARIO FILE OLD NEW [OLD NEW]...
#
# Each OLD must occur exactly once in lib/FILE. The scenario must then fail in that build.

# Park and the wait queue.

fault no-setpark shipped:park/setpark wait/park.c \
    'parker_setpark(&self.parker);' ''
fault park-trusts-the-futex shipped:qlock/try wait/parker.c \
    'if (outcome != FUTEX_RETURNED)' 'if (true)'
fault unpark-drops-the-wake shipped:park/permit wait/parker.h \
    'if (parker_permit(parker))' 'if (parker_permit(parker) && false)'
fault relaxed-permit shipped:park/permit wait/parker.h \
    'PARKER_PERMIT, SEQ_CST)' 'PARKER_PERMIT, RELAXED)'
fault park-with-the-guard-held shipped:qlock/try wait/sleep.c \
    'rules->unguard(queue, shield);' ''
fault setpark-after-the-guard shipped:qlock/try wait/sleep.c \
    'rules->unguard(queue, shield);' 'rules->unguard(queue, shield); parker_setpark(parker);'
fault node-read-after-its-wake shipped:barrier/free wait/waitq.c \
    'waiter = next;' 'waiter = waiter->next_to_wake;'
fault leaver-ignores-its-claim shipped:qlock/deadline wait/waitq.c \
    'parker_park(&waiter->parker, NULL);' ''
fault newest-is-woken-first shipped:qlock/fifo wait/waitq.c \
    'return newest != NULL ? newest->oldest : NULL;' 'return (struct waiter *)newest;'
fault duty-is-dropped shipped:waitq/duty wait/guard.c \
    'word | DUTY,' 'word,'
fault relaxed-unguard shipped:qlock/deadline wait/guard.c \
    '~TAKEN, RELEASE)' '~TAKEN, RELAXED)'
fault child-keeps-waiters shipped:qlock/fork wait/guard.c \
    'atom_store(&queue->newest, NULL, RELAXED);' ''

# The classic locks.

fault plain-flag-for-test-and-set shipped:tas/pair lock/tas.h \
    'atom_exchange(&flag->set, 1, ACQUIRE) == 0' \
    '!atom_load(&flag->set, ACQUIRE) && (atom_store(&flag->set, 1, SEQ_CST), true)'
fault relaxed-release shipped:tas/pair lock/flag.h \
    '0, RELEASE)' '0, RELAXED)'
fault relaxed-acquire shipped:cas/pair lock/cas.h \
    'ACQUIRE, RELAXED)' 'RELAXED, RELAXED)'
fault llsc-ignores-a-failed-store shipped:llsc/pair lock/llsc.h \
    'atom_cas_weak(&flag->set, &seen, 1, ACQUIRE, RELAXED)' \
    '(atom_cas_weak(&flag->set, &seen, 1, ACQUIRE, RELAXED) || seen == 0)'
fault ticket-is-not-atomic shipped:ticket/pair lock/ticket.h \
    'atom_add(&lock->next, 1, RELAXED)' \
    'atom_exchange(&lock->next, atom_load(&lock->next, RELAXED) + 1, RELAXED)'
fault mcs-newcomer-jumps-the-line shipped:mcs/fifo lock/mcs.h \
    '!mcs_has_line(lock) && ' ''
fault mcs-forgets-a-late-follower shipped:mcs/barge lock/mcs.c \
    'atom_cas(&lock->last, &last, NULL, RELEASE, RELAXED)' \
    '(atom_cas(&lock->last, &last, NULL, RELEASE, RELAXED), true)'
fault flag-cleared-at-hand-off shipped:qlock/barge lock/qlock.c \
    'wake_list_wake(&heir);' \
    'atom_and(&lock->queue.flags, ~QLOCK_HELD, RELEASE); wake_list_wake(&heir);'

# The two-phase lock.

fault twophase-relaxed-release shipped:twophase/pair lock/twophase.h \
    'next, RELEASE)' 'next, RELAXED)'
fault twophase-reads-after-release shipped:twophase/free lock/twophase.h \
    'next, RELEASE);' 'next, RELEASE); atom_load(&lock->queue.flags, RELAXED);'
fault twophase-has-no-timer shipped:twophase/try lock/twophase_wait.c \
    'FIRST_BOUND (' 'FIRST_BOUND UNBOUNDED // ('
fault twophase-dropped-wake-up ordered:twophase/barge lock/twophase_wait.c \
    'atom_or(&lock->queue.flags, WAKE, RELAXED);' ';'
fault twophase-leaver-names-no-heir ordered:twophase/deadline lock/twophase_wait.c \
    '&shield, true)' '&shield, false)'
fault twophase-never-offers shipped:patience/overdue lock/twophase_wake.c \
    'overdue ? offer_made_at(now)' 'false ? offer_made_at(now)'
fault twophase-offer-never-lapses shipped:frozen/waiter lock/twophase_wait.c \
    '!offer_has_lapsed(word)' 'true'
fault twophase-stoppable-leaver shipped:frozen/leaver wait/guard.c \
    'shield_raise(shield, block_signals ||' 'shield_raise(shield, false &&'
fault twophase-cancel-leaves-its-node shipped:twophase/cancel lock/twophase_wait.c \
    'leave_without_lock(contender, false);' ''

# The reader-writer lock.

fault rwlock-slot-is-not-rechecked shipped:rwlock/revoke lock/rwlock.h \
    '!slot_empty(slot, tag);' 'true;'
fault rwlock-revoker-skips-a-row shipped:rwlock/revoke lock/rwlock_release.c \
    'row = 0;' 'row = 1;'
fault rwlock-misses-an-arrival shipped:rwlock/after-writer lock/rwlock_acquire.c \
    ' | RWLOCK_ARRIVED' ''
fault rwlock-timeout-strands-readers shipped:rwlock/held-off lock/rwlock_acquire.c \
    '!gave_up)' 'true)'
fault rwlock-writer-came-and-went shipped:rwlock/held-off lock/rwlock_acquire.c \
    'return is_closed(lock, state, writes);' 'return true;'

# The condition variable, the semaphore, the barrier and once.

fault cond-unlocks-before-joining ordered:cond/signal sync/cond.c \
    'int error = calls->release(mutex);' '' \
    'waitq_join(&cond->queue, &self.waiter);' \
    'int error = calls->release(mutex); waitq_join(&cond->queue, &self.waiter);'
fault cond-timeout-swallows-signal ordered:cond/deadline sync/cond.c \
    'signalled || !give_up(&self)' 'signalled || (give_up(&self), false)'
fault cond-cancel-swallows-signal ordered:cond/cancel sync/cond.c \
    'finish_signalled(self, true);' 'finish_signalled(self, false);'
fault cond-cancel-skips-the-mutex shipped:cond/cancel sync/cond.c \
    'self->calls->reacquire(self->mutex);' ''
fault cond-destroy-does-not-wait shipped:cond/destroy-deadline sync/cond.c \
    '!waitq_is_idle(&cond->queue)' 'false'
fault sem-cancel-swallows-token shipped:sem/cancel sync/sem.c \
    '.pass_on = pass_on,' ''
fault sem-post-reads-after-token shipped:sem/free sync/sem.c \
    'if (claimed.first != NULL)' 'if (waitq_is_empty(&self->queue), claimed.first != NULL)'
fault barrier-wakes-under-the-guard shipped:barrier/free sync/barrier.c \
    'wake_list_wake(&others);' '' \
    'waitq_claim_all(queue, &others);' 'waitq_claim_all(queue, &others); wake_list_wake(&others);'
fault once-relaxed-fast-path shipped:once/three sync/once.c \
    'ACQUIRE) != DONE' 'RELAXED) != DONE'

# The structures.

fault queue-relaxed-publication shipped:queue/ends struct/queue.c \
    'filled + 1, RELEASE)' 'filled + 1, RELAXED)'
fault queue-leaks-a-spare-node shipped:queue/producers struct/queue.c \
    'if (!needed)' 'if (false)'
fault channel-close-forgets-senders shipped:channel/close struct/channel.c \
    'senders, EPIPE' 'receivers, EPIPE'
fault error-path-keeps-the-lock shipped:map/one-key struct/map.c \
    $'table_close(&map->table, &place);\n        return EEXIST;' 'return EEXIST;'
fault map-keeps-its-version shipped:map/remove struct/bucket.h \
    '& ~BUCKET_LOCKED) == 0;' '& BUCKET_MOVING) == 0;'
fault map-reader-ignores-moving shipped:map/remove struct/bucket.h \
    ' | BUCKET_MOVING, RELAXED)' ', RELAXED)'
fault map-ignores-a-split shipped:map/write-split struct/table.c \
    'return bits != 0;' 'return false;'
fault sloppy-adds-to-a-closed-count shipped:sloppy/opposite struct/tally.c \
    'atom_load(&local->cell.closed, SEQ_CST) == 0' 'true'
