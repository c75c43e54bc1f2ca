/* What libFuzzer calls. tests/fuzz/run sets the two variables that are read here. */
#include "tests/fuzz/target.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerInitialize(int *count, char ***words);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static const ss_fuzz_target *chosen;
static const char *folder;

/* Unless a target is chosen, lists them all, each with its pattern of examples. */
int LLVMFuzzerInitialize(int *count, char ***words)
{
    (void)count, (void)words;
    const char *name = getenv("FUZZ_TARGET");
    folder = getenv("FUZZ_FOLDER");
    for (chosen = ss_fuzz_targets; name && folder && chosen->name; chosen++)
        if (strcmp(chosen->name, name) == 0)
            return 0;
    for (const ss_fuzz_target *target = ss_fuzz_targets; target->name; target++)
        printf("%s %s\n", target->name, target->examples ? target->examples : "");
    exit(name ? EXIT_FAILURE : EXIT_SUCCESS);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    ss_error err;
    ss_fuzz_try(chosen, folder, bytes, size, &err);
    return 0;
}
