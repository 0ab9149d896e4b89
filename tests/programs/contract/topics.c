#include "programs/harness/scenario.h"

extern const struct scenario mutex_scenarios[];
extern const struct scenario deadline_scenarios[];
extern const struct scenario cond_scenarios[];
extern const struct scenario rwlock_scenarios[];
extern const struct scenario forwarded_scenarios[];
extern const struct scenario c11_scenarios[];
extern const struct scenario spin_scenarios[];
extern const struct scenario version_scenarios[];
extern const struct scenario lifetime_scenarios[];
extern const struct scenario reuse_scenarios[];
extern const struct scenario cancel_scenarios[];
extern const struct scenario signal_scenarios[];
extern const struct scenario stopped_scenarios[];
extern const struct scenario fork_scenarios[];
extern const struct scenario sandbox_scenarios[];
extern const struct scenario realtime_scenarios[];
extern const struct scenario scale_scenarios[];

const struct topic topics[] = {
    {"mutex", mutex_scenarios},         {"deadline", deadline_scenarios},
    {"cond", cond_scenarios},           {"rwlock", rwlock_scenarios},
    {"forwarded", forwarded_scenarios}, {"c11", c11_scenarios},
    {"spin", spin_scenarios},           {"version", version_scenarios},
    {"lifetime", lifetime_scenarios},   {"reuse", reuse_scenarios},
    {"cancel", cancel_scenarios},       {"signal", signal_scenarios},
    {"stopped", stopped_scenarios},     {"fork", fork_scenarios},
    {"sandbox", sandbox_scenarios},     {"realtime", realtime_scenarios},
    {"scale", scale_scenarios},         {NULL, NULL},
};
