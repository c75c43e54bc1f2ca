#include "analyze/behaviour/row_kernel.h"

#include "sim/steering.h"

ss_status ss_row_kernel_choose(ss_row_kernel *kernel, ss_error *err)
{
    const ss_kernel *simulator = NULL;
    SS_TRY(ss_kernel_choose(&simulator, err));
    *kernel = (ss_row_kernel){ss_instant_baseline, ss_past_baseline};
#ifdef HAVE_X86_KERNELS
    if (simulator == &ss_kernel_avx2)
        *kernel = (ss_row_kernel){ss_instant_avx2, ss_past_avx2};
    if (simulator == &ss_kernel_avx512)
        *kernel = (ss_row_kernel){ss_instant_avx512, ss_past_avx512};
#endif
    return SS_OK;
}
