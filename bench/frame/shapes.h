/* From names to shapes. */
#ifndef BENCH_FRAME_SHAPES_H
#define BENCH_FRAME_SHAPES_H

#include "frame/family.h"
#include "frame/options.h"

#define MOST_SHAPES 512U

struct shapes {
    uint32_t count;
    struct shape shape[MOST_SHAPES];
};

/* The families in order, then null. */
const struct family *family_at(size_t index);

/* Both die on a name that is no shape. */
struct shape shape_parse(const char *name);
void shapes_choose(struct shapes *shapes, const struct options *options);

#endif
