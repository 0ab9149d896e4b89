/* The child's side of a trial. */
#include "frame/trial.h"

#include "frame/shapes.h"

#include <dlfcn.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static struct docket *docket;

void trial_fail(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(docket->message, sizeof docket->message, format, arguments);
    va_end(arguments);
    _exit(1);
}

void trial_skip(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(docket->message, sizeof docket->message, format, arguments);
    va_end(arguments);
    docket->status = STATUS_MISSING;
    _exit(0);
}

void trial_require_bound(const struct trial *trial, void (*function)(void))
{
    Dl_info origin;

    if (!trial->preload)
        return;
    if (!dladdr((void *)function, &origin))
        trial_fail("cannot tell whether the shim is bound");
    if (strcmp(origin.dli_fname, trial->preload) != 0)
        trial_fail("the shim is not bound: calls go to %s", origin.dli_fname);
}

static const void *load_adapter(const struct family *family)
{
    const struct contender *contender = contender_find(family, docket->contender.name);

    if (!contender)
        return family->shim_adapter;
    if (!contender->module)
        return contender->adapter;

    void *module = dlopen(docket->contender.module, RTLD_NOW);
    const void *adapter = module ? dlsym(module, contender->symbol) : NULL;

    if (!adapter)
        trial_fail("%s", dlerror());
    return adapter;
}

void trial_main(const char *descriptor)
{
    uint32_t file = 0;

    docket = MAP_FAILED;
    if (parse_number(descriptor, &file))
        docket = mmap(NULL, sizeof *docket, PROT_READ | PROT_WRITE, MAP_SHARED, (int)file, 0);
    if (docket == MAP_FAILED)
        die(TRIAL_ARGUMENT " is for the harness's own use");
    close((int)file);

    const struct shape shape = shape_parse(docket->shape);
    const struct trial trial = {
        .shape = &shape,
        .adapter = load_adapter(shape.family),
        .preload = *docket->contender.preload ? docket->contender.preload : NULL,
        .scratch = docket->scratch,
        .seconds = docket->seconds,
        .quick = docket->quick,
    };

    for (enum figure figure = 0; figure < FIGURE_COUNT; figure++)
        docket->result.figure[figure] = NAN;
    shape.family->run(&trial, &docket->result);
    docket->status = STATUS_OK;
    _exit(0);
}
