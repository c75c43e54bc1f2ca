/* How many threads the library may use. Every parallel region gets its count from ss_threads. */
#ifndef SS_CORE_BASE_THREADS_H
#define SS_CORE_BASE_THREADS_H

#include "core/base/error.h"

/** The threads for a parallel region: `wanted`, or if that is 0 the number that the public call in
 *  progress was given. It never exceeds the processors that this thread may run on. It is 1 inside
 *  another parallel region, and on the thread that a forked process starts with. */
int ss_threads(int wanted);

/** Starts a public call. Replaces its option `threads`, where 0 means the default, by the number
 *  that it will use. A call with no such option passes NULL. */
ss_status ss_threads_begin(int *threads, ss_error *err);

/** OpenMP's setting, lowered to the cgroup's CPU quota unless OMP_NUM_THREADS is set. */
int ss_threads_default(void);

/** The CPU quota of this process's cgroup and its ancestors, in processors, rounded up. INT_MAX if
 *  there is none. `root` is put before /proc and /sys; it is "" except in tests. */
int ss_cpu_quota(const char *root);

#endif
