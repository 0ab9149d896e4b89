/* Thread-local storage in its most general form, which asks __tls_get_addr for every address. */
#include_next "base/attributes.h"

#undef THREAD_LOCAL
#define THREAD_LOCAL _Thread_local
