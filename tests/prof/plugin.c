/* A library for dlopen. */
#include "prof/contest.h"

pthread_mutex_t plugin_lock = PTHREAD_MUTEX_INITIALIZER;

void plugin_run(void)
{
    contest(&plugin_lock, 1);
}
