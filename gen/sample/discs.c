#include "gen/sample/discs.h"

#include <stdlib.h>

typedef struct ss_disc {
    ss_vec2 centre;
    double radius;
    struct ss_disc *next; /* in its bucket */
} ss_disc;

ss_status ss_discs_init(ss_discs *set, size_t count, double largest_radius, ss_error *err)
{
    size_t buckets = 16;
    while (buckets < 2 * count)
        buckets *= 2;
    *set = (ss_discs){calloc(count, sizeof(ss_disc)), calloc(buckets, sizeof(ss_disc *)),
                      buckets - 1, 4 * largest_radius};
    return set->discs && set->buckets ? SS_OK : ss_fail_memory(err);
}

void ss_discs_free(ss_discs *set)
{
    free(set->discs);
    free(set->buckets);
    *set = (ss_discs){0};
}

/* The bucket of the cell that lies `right` and `up` of the one holding the point. */
static ss_disc **bucket_of(const ss_discs *set, ss_vec2 point, int right, int up)
{
    uint64_t column = (uint64_t)((int64_t)floor(point.x / set->cell) + right);
    uint64_t row = (uint64_t)((int64_t)floor(point.y / set->cell) + up);
    uint64_t hash = column * UINT64_C(0x9e3779b97f4a7c15) + row * UINT64_C(0xc2b2ae3d27d4eb4f);
    return &set->buckets[hash >> 32 & set->bucket_mask];
}

bool ss_discs_fit(const ss_discs *set, ss_vec2 centre, double radius)
{
    /* A disc that overlaps has its centre within half a cell, so two by two cells hold them all. */
    ss_vec2 corner = {centre.x - set->cell / 2, centre.y - set->cell / 2};
    for (int i = 0; i < 4; i++)
        for (const ss_disc *disc = *bucket_of(set, corner, i % 2, i / 2); disc; disc = disc->next) {
            ss_vec2 apart = ss_sub(disc->centre, centre);
            double reach = disc->radius + radius;
            if (ss_dot(apart, apart) < reach * reach)
                return false;
        }
    return true;
}

void ss_discs_add(ss_discs *set, size_t disc, ss_vec2 centre, double radius)
{
    ss_disc **bucket = bucket_of(set, centre, 0, 0);
    set->discs[disc] = (ss_disc){centre, radius, *bucket};
    *bucket = &set->discs[disc];
}

void ss_discs_remove(ss_discs *set, size_t disc)
{
    const ss_disc *gone = &set->discs[disc];
    for (ss_disc **link = bucket_of(set, gone->centre, 0, 0); *link; link = &(*link)->next)
        if (*link == gone) {
            *link = gone->next;
            return;
        }
}
