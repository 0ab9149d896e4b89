/*
 * Memory with a store buffer for each thread. A model defines THREADS and WORDS and includes this.
 *
 * A store waits in its thread's buffer, where only that thread can see it, for any length of time.
 * A relaxed one may overtake earlier stores to other words; a releasing one may not. Read-modify-
 * writes and sequentially consistent stores wait for the buffer to empty. Loads are not reordered.
 */
#define DEPTH 4

typedef Store {
    byte word;
    byte value;
    bit releases
}

typedef Buffer {
    Store entry[DEPTH];
    byte length
}

byte memory[WORDS];
Buffer buffer[THREADS];
hidden byte at;

#define RELAXED 0
#define RELEASE 1

/* The guard of an atomic read-modify-write. Threads are the first processes. */
#define DRAINED (buffer[_pid].length == 0)

inline store(to, what, order)
{
    d_step {
        buffer[_pid].length < DEPTH;
        at = buffer[_pid].length;
        buffer[_pid].entry[at].word = to;
        buffer[_pid].entry[at].value = what;
        buffer[_pid].entry[at].releases = order;
        buffer[_pid].length++
    }
}

inline load(into, from)
{
    d_step {
        into = memory[from];
        for (at : 0 .. DEPTH - 1) {
            if
            :: at < buffer[_pid].length && buffer[_pid].entry[at].word == from ->
                into = buffer[_pid].entry[at].value
            :: else
            fi
        }
        skip
    }
}

#define ENTRY(index) buffer[thread].entry[index]
#define PASSES(index, earlier) (earlier >= index || ENTRY(earlier).word != ENTRY(index).word)
#define MAY_LAND(index) (index < buffer[thread].length && (index == 0 || !ENTRY(index).releases) && \
    PASSES(index, 0) && PASSES(index, 1) && PASSES(index, 2))

inline land(index)
{
    d_step {
        MAY_LAND(index);
        memory[ENTRY(index).word] = ENTRY(index).value;
        for (at : index .. DEPTH - 2) {
            ENTRY(at).word = ENTRY(at + 1).word;
            ENTRY(at).value = ENTRY(at + 1).value;
            ENTRY(at).releases = ENTRY(at + 1).releases
        }
        ENTRY(DEPTH - 1).word = 0;
        ENTRY(DEPTH - 1).value = 0;
        ENTRY(DEPTH - 1).releases = 0;
        buffer[thread].length--
    }
}

/* A model ends with `active [THREADS] proctype cache() { drain() }`. */
inline drain()
{
    byte thread = _pid - THREADS;
end:
    do
    :: land(0)
    :: land(1)
    :: land(2)
    :: land(3)
    od
}
