#include "analyze/metrics/contact_log.h"

#include "core/base/array.h"

void ss_contact_log_next_period(ss_contact_log *log)
{
    ss_key_table spare = log->previous;
    log->previous = log->open;
    log->open = spare;
    ss_key_clear(&log->open);
    log->in_period = 0;
}

static double left_edge(const ss_disc *d)
{
    return d->centre.x - d->radius;
}

/* Adds a new collision to the list, or extends the one that was open. Returns its place. */
static size_t list_collision(ss_contact_log *log, const ss_overlap_span *contact,
                             const ss_key_entry *before)
{
    ss_places *places = log->places;
    if (before) {
        places->items[before->place].end = contact->end;
        return before->place;
    }
    if (!SS_RESERVE(places->items, places->capacity, places->count + 1)) {
        log->out_of_memory = true;
        return 0;
    }
    const ss_disc *a = contact->a, *b = contact->b;
    const ss_disc *left = left_edge(a) < left_edge(b) ? a : b, *right = left == a ? b : a;
    double share = left->radius / (left->radius + right->radius);
    places->items[places->count] =
        (ss_collision){ss_add(left->centre, ss_scale(ss_sub(right->centre, left->centre), share)),
                       left->track,
                       a == b ? SIZE_MAX : right->track,
                       contact->end,
                       contact->end,
                       {left_edge(left), a == b ? INFINITY : left_edge(right)}};
    return places->count++;
}

static void count_for(ss_contacts *contacts, bool is_new, double lasted, double depth)
{
    contacts->collisions += is_new;
    contacts->longest = ss_max(contacts->longest, lasted);
    contacts->deepest = ss_max(contacts->deepest, depth);
}

/* Returns when the collision began. */
static double count_collision(ss_contact_log *log, const ss_overlap_span *contact,
                              const ss_key_entry *before)
{
    double began = before ? before->real : contact->start;
    log->collisions += !before;
    count_for(&log->contacts[contact->a->track], !before, contact->end - began, contact->depth);
    if (contact->b != contact->a)
        count_for(&log->contacts[contact->b->track], !before, contact->end - began, contact->depth);
    return began;
}

void ss_contact_log_add(ss_contact_log *log, const ss_overlap_span *contact)
{
    uint64_t own = contact->a->track, other = contact->other;
    uint64_t pair = own < other ? own << 32 | other : other << 32 | own;
    const ss_key_entry *before = contact->from_start ? ss_key_find(&log->previous, pair) : NULL;
    ss_key_entry unused, *now = contact->to_end ? ss_key_add(&log->open, pair) : &unused;
    log->in_period++;
    if (!now)
        log->out_of_memory = true;
    else if (log->places)
        now->place = list_collision(log, contact, before);
    else
        now->real = count_collision(log, contact, before);
}
