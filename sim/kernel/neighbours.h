/* How agents see each other, and the overlaps between them that a frame is scored on. */
#ifndef SS_SIM_KERNEL_NEIGHBOURS_H
#define SS_SIM_KERNEL_NEIGHBOURS_H

#include "sim/kernel/view.h"

/** The squared range (m^2) within which a row's agents see others; 0 for those that do not walk. */
SS_INLINE wide squared_range(const ss_batch *batch, const wide *row)
{
    return only(row[SS_WALKING] > 0, all(batch->senses.range * batch->senses.range));
}

/** `other` is a row's fields. Call set_apart on the result before dividing by its distance. */
SS_INLINE ss_neighbour see(const wide *other, wide2 position, wide radius, wide range2)
{
    wide2 offset = sub(load2(other, SS_POSITION), position);
    wide distance2 = dot(offset, offset);
    return (ss_neighbour){distance2 < range2 * other[SS_WALKING], offset, distance2,
                          load2(other, SS_VELOCITY), radius + other[SS_RADIUS]};
}

/** Two agents at the same position see each other slightly apart, on opposite sides. */
SS_INLINE void set_apart(const wide *row, const wide *other, ss_neighbour *neighbour)
{
    mask same_spot = neighbour->seen & (neighbour->distance2 < 1e-10F);
    if (__builtin_expect(!any(same_spot), true))
        return;
    wide2 aside = {signed_by(all(1e-4F), other[SS_NUMBER] - row[SS_NUMBER]),
                   (other[SS_TIE_BREAK] - row[SS_TIE_BREAK]) * 1e-3F};
    neighbour->offset = pick2(same_spot, aside, neighbour->offset);
    neighbour->distance2 = dot(neighbour->offset, neighbour->offset);
}

/** Whether the neighbour overlaps the agent in a lane where it took the last step. */
SS_INLINE bool may_overlap(const wide *other, const ss_neighbour *neighbour)
{
    return any(neighbour->distance2 < neighbour->reach * neighbour->reach * other[SS_MOVED]);
}

/** Whether the other agents of a small scenario neither see nor feel those of this row. */
SS_INLINE bool is_hidden(const ss_batch *batch, size_t row)
{
    return batch->hides_reference && row == 0;
}

/** In small scenarios: counts the collisions between a row and each later row that has a bit in
 * `later`, and raises SS_OVERLAP in both. The bits number the batch's busy rows. */
#define ss_note_overlaps SS_KERNEL(ss_note_overlaps)
void ss_note_overlaps(ss_batch *batch, size_t row, uint32_t later);

/** Of squared distances that are 0 where no agent is seen, keeps the `wanted` smallest in each lane
 * and sets the others to 0. Of equal ones, the last is dropped first. */
#define ss_keep_nearest SS_KERNEL(ss_keep_nearest)
void ss_keep_nearest(wide *distances2, size_t count, size_t wanted);

/** Fills in a view's neighbours. In a small scenario it returns the bits for ss_note_overlaps; a
 * crowd notes its overlaps as it searches. */
#define ss_list_neighbours SS_KERNEL(ss_list_neighbours)
uint32_t ss_list_neighbours(ss_view *view);

#endif
