#include "preload/symbols.h"

#include <dlfcn.h>
#include <errno.h>

extern struct hidden_call hidden_calls_start[] __asm__("__start_hidden_calls")
    __attribute__((visibility("hidden")));
extern struct hidden_call hidden_calls_end[] __asm__("__stop_hidden_calls")
    __attribute__((visibility("hidden")));

void *hidden_call_find(struct hidden_call *call)
{
    void *address = atom_load(&call->address, RELAXED);

    if (UNLIKELY(address == NULL)) {
        const int saved_errno = errno;

        /* Not dlsym, which may pick the oldest version. */
        address = dlvsym(RTLD_NEXT, call->name, call->version);
        errno = saved_errno;
        atom_store(&call->address, address, RELAXED);
    }
    return address;
}

__attribute__((constructor)) static void find_all(void)
{
    for (struct hidden_call *call = hidden_calls_start; call != hidden_calls_end; call++)
        hidden_call_find(call);
}
