/* Notices that a program uses real-time scheduling (sys/priority.h). The calls remain glibc's. */
#include "preload/symbols.h"
#include "sys/priority.h"

#include <errno.h>
#include <pthread.h>

HIDDEN_CALL(setschedpolicy, "pthread_attr_setschedpolicy", BASE);
HIDDEN_CALL(setschedparam, "pthread_setschedparam", BASE);
HIDDEN_CALL(setscheduler, "sched_setscheduler", BASE);

ENTRY __typeof__(pthread_attr_setschedpolicy) shim_attr_setschedpolicy;
ENTRY __typeof__(pthread_setschedparam) shim_setschedparam;
ENTRY __typeof__(sched_setscheduler) shim_setscheduler;

/* Each notes the policy first, because the thread that it concerns may run at once. */

int shim_attr_setschedpolicy(pthread_attr_t *attributes, int policy)
{
    priority_note_policy(policy);
    return NEXT(setschedpolicy, shim_attr_setschedpolicy)(attributes, policy);
}

int shim_setschedparam(pthread_t thread, int policy, const struct sched_param *parameters)
{
    priority_note_policy(policy);
    return NEXT(setschedparam, shim_setschedparam)(thread, policy, parameters);
}

int shim_setscheduler(pid_t thread, int policy, const struct sched_param *parameters)
{
    priority_note_policy(policy);
    return NEXT(setscheduler, shim_setscheduler)(thread, policy, parameters);
}

/* For a program started by chrt, or by a unit with CPUSchedulingPolicy. */
__attribute__((constructor)) static void note_inherited_policy(void)
{
    const int saved_errno = errno;

    priority_note_policy(sched_getscheduler(0));
    errno = saved_errno;
}

EXPORT(shim_attr_setschedpolicy, "pthread_attr_setschedpolicy", BASE);
EXPORT(shim_setschedparam, "pthread_setschedparam", BASE);
EXPORT(shim_setscheduler, "sched_setscheduler", BASE);
