#include "robot/model/nearest.h"

#include "core/math/geometry.h"

size_t ss_nearest_people(const ss_body *self, const ss_body *bodies, size_t count, double range,
                         size_t wanted, const ss_body **nearest)
{
    if (wanted == 0)
        return 0;
    double distances[SS_MAX_NEAREST], limit = range * range; /* m^2 */
    size_t found = 0;
    for (const ss_body *person = bodies; person < bodies + count; person++) {
        double distance = ss_distance_squared(person->position, self->position);
        if (person == self || !person->walking || distance >= limit)
            continue;
        size_t at = found < wanted ? found++ : found - 1;
        for (; at > 0 && distances[at - 1] > distance; at--) {
            distances[at] = distances[at - 1];
            nearest[at] = nearest[at - 1];
        }
        distances[at] = distance;
        nearest[at] = person;
        if (found == wanted)
            limit = distances[found - 1];
    }
    return found;
}
