#include "struct/pool.h"

#include "base/annotate.h"
#include "sys/memory.h"
#include "sys/percpu.h"

/* Bytes. A pool grows by half, from this. Smaller calls malloc more; larger bloats small tables. */
#define SMALLEST_CHUNK ((size_t)256)
/* Blocks on a shelf. Fewer goes to the shared list more often; more strands them on idle CPUs. */
#define SHELF_CAPACITY 30U
#define BATCH (SHELF_CAPACITY / 2)
/* A pool gets shelves when it is this many times what they could strand. */
#define SHELF_SHARE 2U
/* Bytes. With blocks up to this, it also gets them once threads have collided once for each CPU. */
#define SMALL_BLOCK 256U

struct free_block {
    _Atomic(struct free_block *) next;
};

/* Blocks follow this header. */
struct chunk {
    CACHE_ALIGNED struct chunk *next;
    size_t size;
};

/* Nobody waits for a shelf: whoever finds it busy goes to the shared list. */
struct shelf {
    CACHE_ALIGNED _Atomic uint32_t busy;
    uint32_t count;
    void *blocks[SHELF_CAPACITY];
};

void pool_init(struct pool *pool, size_t block_size)
{
    pool->block_size = block_size;
}

void pool_destroy(struct pool *pool)
{
    for (struct chunk *chunk = pool->chunks; chunk != NULL;) {
        struct chunk *const next = chunk->next;

        memory_discard(chunk, chunk->size);
        memory_free(chunk);
        chunk = next;
    }
    memory_free(atom_load(&pool->shelves, RELAXED));
}

static bool deserves_shelves(const struct pool *pool, size_t cpus)
{
    const size_t blocks = atom_load(&pool->size, RELAXED) / pool->block_size;

    return blocks >= cpus * SHELF_CAPACITY * SHELF_SHARE ||
           (pool->block_size <= SMALL_BLOCK && atom_load(&pool->collisions, RELAXED) >= cpus);
}

/* The pool works without them, so a failure is not reported. */
static void add_shelves(struct pool *pool)
{
    struct shelf *installed = atom_load(&pool->shelves, RELAXED);
    const size_t cpus = percpu_count();

    if (installed != NULL || !deserves_shelves(pool, cpus))
        return;

    struct shelf *const shelves = memory_allocate_zeroed(cpus * sizeof *shelves, CACHE_LINE);

    if (shelves != NULL && !atom_cas(&pool->shelves, &installed, shelves, RELEASE, RELAXED))
        memory_free(shelves);
}

static void lock_shared(struct pool *pool)
{
    if (LIKELY(twophase_try_fast(&pool->lock)))
        return;
    if (atom_load(&pool->shelves, RELAXED) == NULL) {
        atom_add(&pool->collisions, 1, RELAXED);
        add_shelves(pool);
    }
    twophase_lock(&pool->lock);
}

/* Returns how many blocks there were, up to `wanted`. */
static uint32_t take_shared(struct pool *pool, void **blocks, uint32_t wanted)
{
    uint32_t count = 0;

    lock_shared(pool);
    for (; count < wanted && pool->free != NULL; count++) {
        blocks[count] = pool->free;
        pool->free = atom_load(&pool->free->next, RELAXED);
    }
    for (; count < wanted && pool->fresh_size >= pool->block_size; count++) {
        blocks[count] = pool->fresh;
        pool->fresh += pool->block_size;
        pool->fresh_size -= pool->block_size;
    }
    twophase_unlock(&pool->lock);
    return count;
}

static void give_shared(struct pool *pool, void *const *blocks, uint32_t count)
{
    lock_shared(pool);
    for (uint32_t index = 0; index < count; index++) {
        struct free_block *const block = blocks[index];

        atom_store(&block->next, pool->free, RELEASE);
        pool->free = block;
    }
    twophase_unlock(&pool->lock);
}

static size_t next_chunk_size(const struct pool *pool)
{
    const size_t wanted = atom_load(&pool->size, RELAXED) / 2 + SMALLEST_CHUNK;

    if (wanted >= MEMORY_HUGE / 2 && pool->block_size < MEMORY_LARGE)
        return MEMORY_HUGE;

    const size_t blocks = pool->block_size < MEMORY_LARGE ? wanted / pool->block_size + 1 : 1;

    return sizeof(struct chunk) + blocks * pool->block_size;
}

static bool add_chunk(struct pool *pool)
{
    const size_t size = next_chunk_size(pool);
    struct chunk *chunk = memory_allocate(size, CACHE_LINE);

    if (chunk == NULL)
        return false;
    /* For whoever shows a block to the program, whose ThreadSanitizer has seen that malloc. */
    annotate_release(pool);
    twophase_lock(&pool->lock);
    if (pool->fresh_size < pool->block_size) {
        chunk->next = pool->chunks;
        chunk->size = size;
        pool->chunks = chunk;
        pool->fresh = (char *)(chunk + 1);
        pool->fresh_size = size - sizeof *chunk;
        atom_add(&pool->size, size, RELAXED);
        chunk = NULL;
    }
    twophase_unlock(&pool->lock);
    memory_free(chunk);
    add_shelves(pool);
    return true;
}

static struct shelf *try_shelf(struct pool *pool)
{
    struct shelf *const shelves = atom_load(&pool->shelves, ACQUIRE);

    if (shelves == NULL)
        return NULL;

    struct shelf *const shelf = &shelves[percpu_current()];

    return atom_exchange(&shelf->busy, 1, ACQUIRE) == 0 ? shelf : NULL;
}

static void *try_take(struct pool *pool)
{
    struct shelf *const shelf = try_shelf(pool);
    void *block = NULL;

    if (shelf == NULL) {
        take_shared(pool, &block, 1);
        return block;
    }
    if (shelf->count == 0)
        shelf->count = take_shared(pool, shelf->blocks, BATCH);
    if (shelf->count > 0)
        block = shelf->blocks[--shelf->count];
    atom_store(&shelf->busy, 0, RELEASE);
    return block;
}

void *pool_take(struct pool *pool)
{
    for (;;) {
        void *const block = try_take(pool);

        if (block != NULL || !add_chunk(pool))
            return block;
    }
}

void pool_give(struct pool *pool, void *block)
{
    struct shelf *const shelf = try_shelf(pool);

    if (shelf == NULL) {
        give_shared(pool, &block, 1);
        return;
    }
    if (shelf->count == SHELF_CAPACITY) {
        shelf->count -= BATCH;
        give_shared(pool, &shelf->blocks[shelf->count], BATCH);
    }
    shelf->blocks[shelf->count++] = block;
    atom_store(&shelf->busy, 0, RELEASE);
}
