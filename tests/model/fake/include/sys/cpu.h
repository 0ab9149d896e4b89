/* The real header, but for the pause, which tells the scheduler that a thread is spinning. */
#ifndef MODEL_SYS_CPU_H
#define MODEL_SYS_CPU_H

#include_next "sys/cpu.h"

#include "model/model.h"

#define cpu_relax() model_relax()

#endif
