#include "analyze/stats/agreement.h"

#include "analyze/stats/order.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

/* The values in the highest `1 / parts` of a series. */
typedef struct top {
    size_t count;
    double cut, chance_at_cut;
} top;

static top top_of(const double *values, const uint32_t *rising, size_t count, size_t parts)
{
    top highest = {.count = (count + parts - 1) / parts};
    highest.cut = values[rising[count - highest.count]];
    size_t above = 0, equal = 0;
    for (size_t i = 0; i < count; i++) {
        above += values[i] > highest.cut;
        equal += values[i] == highest.cut;
    }
    highest.chance_at_cut = (double)(highest.count - above) / (double)equal;
    return highest;
}

static double chance_in(top highest, double value)
{
    return value == highest.cut ? highest.chance_at_cut : value > highest.cut;
}

static double share_caught(const double *guess, top kept, const double *truth, top hardest,
                           size_t count)
{
    double caught = 0;
    for (size_t i = 0; i < count; i++)
        caught += chance_in(kept, guess[i]) * chance_in(hardest, truth[i]);
    return caught / (double)hardest.count;
}

ss_status ss_agreement_find(const double *guess, const double *truth, size_t count,
                            ss_agreement *agreement, ss_error *err)
{
    *agreement = (ss_agreement){NAN, NAN, NAN};
    if (count < 2)
        return SS_OK;
    uint32_t *guesses = ss_order_rising(guess, count), *truths = ss_order_rising(truth, count);
    double *work = calloc(count, 2 * sizeof *work);
    bool fits = guesses && truths && work;
    if (fits) {
        if (guess[guesses[0]] < guess[guesses[count - 1]] &&
            truth[truths[0]] < truth[truths[count - 1]])
            agreement->spearman = gsl_stats_spearman(guess, 1, truth, 1, count, work);
        top hardest = top_of(truth, truths, count, 10);
        agreement->caught_by_tenth =
            share_caught(guess, top_of(guess, guesses, count, 10), truth, hardest, count);
        agreement->caught_by_quarter =
            share_caught(guess, top_of(guess, guesses, count, 4), truth, hardest, count);
    }
    free(guesses);
    free(truths);
    free(work);
    return fits ? SS_OK : ss_fail_memory(err);
}

ss_status ss_spearman_within(const double *guess, const double *truth, const double *stratum,
                             size_t count, double *spearman, ss_error *err)
{
    *spearman = NAN;
    if (count < 2)
        return SS_OK;
    uint32_t *order = ss_order_rising(stratum, count);
    double *guesses = calloc(count, 2 * sizeof *guesses), sum = 0, counted = 0;
    ss_status status = order && guesses ? SS_OK : ss_fail_memory(err);
    for (size_t first = 0, size = 0; status == SS_OK && first < count; first += size) {
        double *truths = guesses + count;
        const uint32_t *rows = order + first;
        for (size = 0; first + size < count && stratum[rows[size]] == stratum[rows[0]]; size++) {
            guesses[size] = guess[rows[size]];
            truths[size] = truth[rows[size]];
        }
        ss_agreement own;
        status = ss_agreement_find(guesses, truths, size, &own, err);
        if (!isnan(own.spearman)) {
            sum += (double)size * own.spearman;
            counted += (double)size;
        }
    }
    if (counted > 0)
        *spearman = sum / counted;
    free(guesses);
    free(order);
    return status;
}
