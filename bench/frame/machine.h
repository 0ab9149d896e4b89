/* The CPUs and the files that a run has. */
#ifndef BENCH_FRAME_MACHINE_H
#define BENCH_FRAME_MACHINE_H

#include <sched.h>
#include <stdint.h>

/* How many this process may use. */
uint32_t machine_cpus(void);

/* Confines the caller to one of its CPUs, counting round them, and returns the set that it had. */
cpu_set_t machine_pin(uint32_t index);
void machine_allow(const cpu_set_t *cpus);

/* Starts a spinning process for each usable CPU. They end with this one. */
void machine_start_neighbours(void);

/* The folder above the harness's own. */
const char *machine_build_folder(void);

/* Makes a private folder, which is removed at exit. */
const char *machine_make_scratch(void);

#endif
