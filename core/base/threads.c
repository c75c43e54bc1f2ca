#include "core/base/threads.h"

#include <limits.h>
#include <omp.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifdef __linux__
#include <link.h>
#endif

static _Thread_local int call_threads;

/* GCC's OpenMP keeps workers for each thread that has started a parallel region, in this library or
 * in any other. After a fork they are gone, and the next region on that thread waits for ever. */
static _Thread_local bool has_lost_workers;

static int lesser(int a, int b)
{
    return a < b ? a : b;
}

/* Reads the first line of FOLDER/NAME, or gives "". */
static void read_line(const char *folder, const char *name, char *line, int size)
{
    char path[2 * PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = fopen(path, "re");
    if (!file || !fgets(line, size, file))
        *line = '\0';
    if (file)
        fclose(file);
}

/* Version 2 of cgroups has "QUOTA PERIOD" in one file, and version 1 has a file for each. */
static int quota_in(const char *folder)
{
    char line[64], *rest = NULL;
    read_line(folder, "cpu.max", line, sizeof line);
    long long quota = strtoll(line, &rest, 10), period = strtoll(rest, NULL, 10);
    if (!*line) {
        read_line(folder, "cpu.cfs_quota_us", line, sizeof line);
        quota = strtoll(line, NULL, 10);
        read_line(folder, "cpu.cfs_period_us", line, sizeof line);
        period = strtoll(line, NULL, 10);
    }
    return quota > 0 && period > 0 && quota / period < INT_MAX ? (int)((quota - 1) / period + 1)
                                                               : INT_MAX;
}

/* In a container the group's own folder may be mounted at the top, so missing ones are skipped. */
static int quota_along(const char *root, const char *mount, char *group)
{
    int least = INT_MAX;
    for (char *end = group + strcspn(group, "\n"); end; end = strrchr(group, '/')) {
        char folder[PATH_MAX];
        *end = '\0';
        if (snprintf(folder, sizeof folder, "%s%s%s", root, mount, group) < PATH_MAX)
            least = lesser(least, quota_in(folder));
    }
    return least;
}

int ss_cpu_quota(const char *root)
{
    char line[PATH_MAX];
    snprintf(line, sizeof line, "%s/proc/self/cgroup", root);
    FILE *groups = fopen(line, "re");
    int least = INT_MAX;
    while (groups && fgets(line, sizeof line, groups)) { /* NUMBER:CONTROLLER,...:PATH */
        char *controllers = strchr(line, ':'), *rest = NULL;
        char *group = controllers ? strchr(++controllers, ':') : NULL;
        if (!group)
            continue;
        *group++ = '\0';
        if (!*controllers)
            least = lesser(least, quota_along(root, "/sys/fs/cgroup", group));
        for (char *name; (name = strtok_r(controllers, ",", &rest)); controllers = NULL)
            if (strcmp(name, "cpu") == 0)
                least = lesser(least, quota_along(root, "/sys/fs/cgroup/cpu", group));
    }
    if (groups)
        fclose(groups);
    return least;
}

int ss_threads_default(void)
{
    static _Atomic int quota;
    if (quota == 0)
        quota = getenv("OMP_NUM_THREADS") ? INT_MAX : ss_cpu_quota("");
    return lesser(lesser(omp_get_max_threads(), quota), omp_get_num_procs());
}

int ss_threads(int wanted)
{
    if (wanted == 1 || has_lost_workers || omp_in_parallel())
        return 1;
    wanted = wanted > 0 ? wanted : call_threads;
    return wanted > 0 ? lesser(wanted, omp_get_num_procs()) : ss_threads_default();
}

ss_status ss_threads_begin(int *threads, ss_error *err)
{
    if (threads && *threads < 0)
        return ss_fail(err, SS_EUSAGE, "threads must be 0, for all, or more; it is %d", *threads);
    call_threads = 0;
    if (threads)
        *threads = call_threads = ss_threads(*threads);
    return SS_OK;
}

static void note_fork(void)
{
    has_lost_workers = true;
}

#ifdef __linux__
/* Gets the loaded objects in order. Returns 1 at GCC's OpenMP, and -1 at this library. */
static int find_openmp_or_self(struct dl_phdr_info *object, size_t size, void *unused)
{
    (void)size, (void)unused;
    for (size_t i = 0; i < object->dlpi_phnum; i++)
        if (object->dlpi_phdr[i].p_type == PT_LOAD &&
            (uintptr_t)note_fork - object->dlpi_addr - object->dlpi_phdr[i].p_vaddr <
                object->dlpi_phdr[i].p_memsz)
            return -1;
    return object->dlpi_name && strstr(object->dlpi_name, "libgomp");
}

/* Whether this library is being loaded into a forked process that already had OpenMP. */
static bool has_missed_fork(void)
{
    enum { FLAGS_FIELD = 7, FORKED_WITHOUT_EXEC = 0x40 }; /* after the name; see proc(5) */
    if (dl_iterate_phdr(find_openmp_or_self, NULL) != 1)
        return false;
    char line[512];
    read_line("/proc/self", "stat", line, sizeof line);
    const char *field = strrchr(line, ')');
    for (int i = 0; field && i < FLAGS_FIELD; i++)
        field = strchr(field + 1, ' ');
    return field && strtoul(field, NULL, 10) & FORKED_WITHOUT_EXEC;
}
#endif

__attribute__((constructor)) static void watch_for_forks(void)
{
    pthread_atfork(NULL, NULL, note_fork);
#ifdef __linux__
    has_lost_workers = has_missed_fork();
#endif
}
