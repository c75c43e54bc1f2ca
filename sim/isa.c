/* Choosing the kernel for this processor. */
#include "core/base/array.h"
#include "core/text/suggest.h"
#include "sim/steering.h"

#include <stdlib.h>
#include <strings.h>

ss_status ss_kernel_choose(const ss_kernel **kernel, ss_error *err)
{
    static const char *const names[] = {"baseline", "avx2", "avx512"};
    const ss_kernel *usable[SS_COUNT(names)] = {&ss_kernel_baseline};
#ifdef HAVE_X86_KERNELS
    if (__builtin_cpu_supports("avx2"))
        usable[1] = &ss_kernel_avx2;
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq"))
        usable[2] = &ss_kernel_avx512;
#endif
    const char *wanted = getenv("STEERSPACE_ISA");
    if (!wanted || !*wanted) {
        *kernel = usable[2] ? usable[2] : usable[1] ? usable[1] : usable[0];
        return SS_OK;
    }
    for (size_t i = 0; i < SS_COUNT(names); i++) {
        if (strcasecmp(wanted, names[i]) != 0)
            continue;
        if (!usable[i])
            return ss_fail(err, SS_EINPUT,
                           "STEERSPACE_ISA is %s, which this processor or build cannot run",
                           names[i]);
        *kernel = usable[i];
        return SS_OK;
    }
    return ss_fail_unknown(err, SS_EUSAGE, "STEERSPACE_ISA", wanted, names, SS_COUNT(names));
}
