#include "core/math/pcg.h"
#include "tests/fuzz/target.h"
#include "tests/support/support.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>

static glob_t find_seeds(const ss_fuzz_target *target)
{
    glob_t seeds = {0};
    glob(ss_test_format(SS_SOURCE_DIR "/tests/fixtures/fuzz/%s/*", target->name), 0, NULL, &seeds);
    if (target->examples)
        cr_assert_eq(
            glob(ss_test_format(SS_SOURCE_DIR "/%s", target->examples), GLOB_APPEND, NULL, &seeds),
            0, "nothing matches %s", target->examples);
    cr_assert_gt(seeds.gl_pathc, 0, "%s has no seeds", target->name);
    return seeds;
}

Test(fuzz, seeds_and_findings_are_accepted_or_refused_as_their_names_say)
{
    for (const ss_fuzz_target *target = ss_fuzz_targets; target->name; target++) {
        glob_t seeds = find_seeds(target);
        for (char **path = seeds.gl_pathv; *path; path++) {
            size_t size = 0;
            const char *bytes = ss_test_read(*path, &size);
            ss_error err;
            bool accepted = ss_fuzz_try(target, ss_test_path("."), bytes, size, &err);
            cr_expect_neq(accepted, ss_test_contains(strrchr(*path, '/'), "/refused-"), "%s: %s",
                          *path, accepted ? "accepted" : err.message);
        }
        globfree(&seeds);
    }
}

enum { MOST_CUT = 12 };

/* Replaces a few bytes by nothing, by one byte, or by a few from elsewhere. Returns the size. */
static size_t mutate(const char *seed, size_t size, ss_pcg *chance, char *mutant)
{
    if (size == 0)
        return 0;
    size_t at = ss_pcg_next(chance) % size, from = ss_pcg_next(chance) % size;
    size_t cut = 1 + ss_pcg_next(chance) % MOST_CUT, added = 1 + ss_pcg_next(chance) % MOST_CUT;
    char byte = (char)(seed[at] ^ 1 << ss_pcg_next(chance) % 8);
    const char *piece = seed + from;
    switch (ss_pcg_next(chance) % 4) {
    case 0:
        piece = &byte;
        cut = added = 1;
        break;
    case 1:
        added = 0;
        break;
    case 2:
        cut = size;
        break;
    default:
        break;
    }
    cut = cut < size - at ? cut : size - at;
    added = added < size - from ? added : size - from;
    memcpy(mempcpy(mempcpy(mutant, seed, at), piece, added), seed + at + cut, size - at - cut);
    return size - cut + added;
}

/* HDF5 1.10 loses an object header that it fails to read. LeakSanitizer asks for these as a test's
 * process ends, so only that of the test below forgives it, and only HDF5's own memory. */
static bool damages_hdf5;

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>

__attribute__((visibility("default"))) const char *__lsan_default_suppressions(void)
{
    return damages_hdf5 ? "leak:libhdf5\n" : "";
}

__attribute__((visibility("default"))) const char *__lsan_default_options(void)
{
    return "print_suppressions=0";
}
#endif

/* A broken promise aborts the test, which leaves its input in the scratch folder. */
Test(fuzz, damaged_seeds_break_no_promise)
{
    enum { MUTANTS = 100 };
    damages_hdf5 = true;
    for (const ss_fuzz_target *target = ss_fuzz_targets; target->name; target++) {
        glob_t seeds = find_seeds(target);
        size_t accepted = 0;
        for (size_t i = 0; i < MUTANTS; i++) {
            size_t size = 0;
            const char *seed = ss_test_read(seeds.gl_pathv[i % seeds.gl_pathc], &size);
            char *mutant = malloc(size + MOST_CUT);
            ss_pcg chance = ss_pcg_for_item(1, target->name, i);
            size = mutate(seed, size, &chance, mutant);
            ss_error err;
            accepted += ss_fuzz_try(target, ss_test_path("."), mutant, size, &err);
            free(mutant);
        }
        cr_expect_gt(accepted, 0, "no mutant of %s gets past its parser", target->name);
        globfree(&seeds);
    }
}
