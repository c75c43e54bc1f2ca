/* A steering plug-in: head for the next point of the path, and lean away from whoever is near.
 *
 *   cc -shared -fPIC -O2 keep_away.c -o keep_away.so -lm
 *   steerspace simulate study.h5 -a ./keep_away.so
 */
#include <math.h>
#include <steerspace/plugin.h>

static void steer(const ss_plugin_agent *me, double *vx, double *vy)
{
    double dx = me->path_x - me->x, dy = me->path_y - me->y;
    *vx = me->speed * dx / hypot(dx, dy);
    *vy = me->speed * dy / hypot(dx, dy);
    for (size_t i = 0; i < me->neighbour_count; i++) {
        const ss_plugin_neighbour *other = &me->neighbours[i];
        dx = me->x - other->x;
        dy = me->y - other->y;
        double distance = fmax(hypot(dx, dy), 1e-9), gap = distance - me->radius - other->radius;
        double push = me->parameters[0] * fmax(1 - gap, 0) / distance;
        /* Away from the other, and around it to the right. */
        *vx += push * (dx - 0.5 * dy);
        *vy += push * (dy + 0.5 * dx);
    }
}

static const ss_plugin_parameter parameters[] = {{"push", 1.0}};

const ss_plugin ss_steering_plugin = {
    .version = SS_PLUGIN_VERSION,
    .name = "keep-away",
    .range = 4,
    .steer = steer,
    .parameters = parameters,
    .parameter_count = 1,
};
