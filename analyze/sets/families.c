#include "analyze/sets/families.h"

#include "analyze/stats/statistics.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_ROUNDS = 50, MAX_PHRASES = 3 };

#define NOTABLE 0.5 /* a trait is described if it is this many standard deviations off */

typedef struct clustering {
    const double *values;
    size_t count, width;
    uint8_t *labels;
    size_t k, sizes[SS_MAX_FAMILIES];
    double *centres; /* [SS_MAX_FAMILIES][width] */
    double *scatter; /* likewise: the sum of squared distances from the centre */
} clustering;

static void standardise(double *values, size_t count, size_t stride)
{
    ss_tally tally = {0};
    for (size_t i = 0; i < count; i++)
        ss_tally_add(&tally, values[i * stride]);
    double mean = ss_tally_mean(&tally), squares = 0;
    for (size_t i = 0; i < count; i++)
        squares += (values[i * stride] - mean) * (values[i * stride] - mean);
    double deviation = sqrt(squares / (double)count);
    bool varies = tally.least < tally.most && deviation > 0 && isfinite(deviation);
    for (size_t i = 0; i < count; i++)
        values[i * stride] = varies ? (values[i * stride] - mean) / deviation : 0;
}

static double squared_distance(const clustering *c, size_t row, size_t family)
{
    size_t width = c->width;
    return ss_rows_distance_squared(c->values + row * width, c->centres + family * width, width);
}

static void place_centres(clustering *c)
{
    memset(c->sizes, 0, sizeof c->sizes);
    memset(c->centres, 0, c->k * c->width * sizeof *c->centres);
    for (size_t row = 0; row < c->count; row++) {
        c->sizes[c->labels[row]]++;
        for (size_t t = 0; t < c->width; t++)
            c->centres[c->labels[row] * c->width + t] += c->values[row * c->width + t];
    }
    for (size_t family = 0; family < c->k; family++)
        for (size_t t = 0; t < c->width && c->sizes[family] > 0; t++)
            c->centres[family * c->width + t] /= (double)c->sizes[family];
}

/* Returns whether any row changed its family. */
static bool join_nearest(clustering *c)
{
    bool moved = false;
    for (size_t row = 0; row < c->count; row++) {
        size_t own = c->labels[row];
        double least = squared_distance(c, row, own);
        for (size_t family = 0; family < c->k; family++) {
            if (family == own || c->sizes[family] == 0)
                continue;
            double distance = squared_distance(c, row, family);
            if (distance < least) {
                least = distance;
                c->labels[row] = (uint8_t)family;
                moved = true;
            }
        }
    }
    return moved;
}

static void measure_scatter(clustering *c)
{
    memset(c->scatter, 0, c->k * c->width * sizeof *c->scatter);
    for (size_t row = 0; row < c->count; row++) {
        for (size_t t = 0, at = c->labels[row] * c->width; t < c->width; t++, at++) {
            double offset = c->values[row * c->width + t] - c->centres[at];
            c->scatter[at] += offset * offset;
        }
    }
}

static void split_most_scattered(clustering *c)
{
    measure_scatter(c);
    size_t chosen = 0, trait = 0;
    double most = 0;
    for (size_t family = 0; family < c->k; family++) {
        const double *scatter = c->scatter + family * c->width;
        double total = 0;
        size_t widest = 0;
        for (size_t t = 0; t < c->width; t++) {
            total += scatter[t];
            widest = scatter[t] > scatter[widest] ? t : widest;
        }
        if (total > most) {
            most = total;
            chosen = family;
            trait = widest;
        }
    }
    double middle = c->centres[chosen * c->width + trait];
    for (size_t row = 0; row < c->count; row++)
        if (c->labels[row] == chosen && c->values[row * c->width + trait] > middle)
            c->labels[row] = (uint8_t)c->k;
    c->k++;
}

static size_t most_typical(const clustering *c, size_t family)
{
    size_t typical = 0;
    double least = INFINITY;
    for (size_t row = 0; row < c->count; row++) {
        double distance = c->labels[row] == family ? squared_distance(c, row, family) : INFINITY;
        if (distance < least) {
            least = distance;
            typical = row;
        }
    }
    return typical;
}

/* Describes the traits that are farthest from the overall mean, zeroing each in `centre`. */
static void put_into_words(double *centre, const ss_family_trait *traits, size_t width,
                           ss_family *family)
{
    for (int phrase = 0; phrase < MAX_PHRASES; phrase++) {
        size_t far = 0, used = strlen(family->words);
        for (size_t t = 1; t < width; t++)
            far = fabs(centre[t]) > fabs(centre[far]) ? t : far;
        if (fabs(centre[far]) < NOTABLE)
            break;
        const char *subject = traits[far].subject;
        snprintf(family->words + used, sizeof family->words - used, "%s%s%s%s", used ? ", " : "",
                 subject ? subject : "", subject ? " " : "",
                 centre[far] > 0 ? traits[far].above : traits[far].below);
        centre[far] = 0;
    }
    if (!family->words[0])
        snprintf(family->words, sizeof family->words, "near the average of the two sets");
}

/* Lists the families that have members, the largest first, and renumbers the labels to match. */
static void describe(clustering *c, const ss_family_trait *traits, ss_families *families)
{
    uint8_t number[SS_MAX_FAMILIES] = {0};
    for (;;) {
        size_t largest = 0;
        for (size_t family = 1; family < c->k; family++)
            largest = c->sizes[family] > c->sizes[largest] ? family : largest;
        if (c->sizes[largest] == 0)
            break;
        number[largest] = (uint8_t)families->count;
        ss_family *family = &families->items[families->count++];
        family->size = c->sizes[largest];
        family->typical = most_typical(c, largest);
        put_into_words(c->centres + largest * c->width, traits, c->width, family);
        c->sizes[largest] = 0;
    }
    for (size_t row = 0; row < c->count; row++)
        c->labels[row] = number[c->labels[row]];
}

ss_status ss_families_find(double *values, size_t count, const ss_family_trait *traits,
                           size_t trait_count, ss_families *families, uint8_t *labels,
                           ss_error *err)
{
    *families = (ss_families){0};
    double *buffer = calloc(trait_count * 2 * SS_MAX_FAMILIES, sizeof *buffer);
    if (!buffer)
        return ss_fail_memory(err);
    for (size_t t = 0; t < trait_count; t++)
        standardise(values + t, count, trait_count);
    memset(labels, 0, count);
    clustering c = {.values = values,
                    .count = count,
                    .width = trait_count,
                    .labels = labels,
                    .k = 1,
                    .centres = buffer,
                    .scatter = buffer + SS_MAX_FAMILIES * trait_count};
    place_centres(&c);
    while (c.k < SS_MAX_FAMILIES && (c.k + 1) * SS_SCENARIOS_PER_FAMILY <= count) {
        split_most_scattered(&c);
        place_centres(&c);
        for (int round = 0; round < MAX_ROUNDS && join_nearest(&c); round++)
            place_centres(&c);
    }
    describe(&c, traits, families);
    free(buffer);
    return SS_OK;
}
