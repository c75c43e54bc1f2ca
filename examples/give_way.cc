// A plug-in that wraps a stateful C++ class. `Crowd` stands for your library.
//     c++ -shared -fPIC -O2 -Iinclude examples/give_way.cc -o give_way.so
#include <steerspace/plugin.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <new>
#include <vector>

namespace
{

using Point = std::complex<double>;

// Each agent turns right for those who approach it. Its turn builds up and fades over time, so the
// class must be kept from step to step.
class Crowd
{
  public:
    explicit Crowd(size_t count) : turns(count)
    {
    }

    Point steer(const ss_plugin_scenario &scenario, const ss_plugin_agent &me)
    {
        const Point place(me.x, me.y), way = Point(me.path_x, me.path_y) - place;
        const Point ahead = way / std::max(std::abs(way), 1e-9);
        double wanted = 0;
        for (size_t i = 0; i < scenario.agent_count; i++) {
            const ss_plugin_agent &other = *scenario.agents[i];
            const Point offset = (Point(other.x, other.y) - place) / ahead;
            const double room = me.radius + other.radius + 0.3;
            if (other.present && offset.real() > 0 && offset.real() < 4 * room &&
                std::abs(offset.imag()) < room)
                wanted = -0.8;
        }
        double &turn = turns[static_cast<size_t>(me.id)];
        turn += (wanted - turn) * scenario.time_step / 0.3;
        return ahead * std::polar(me.speed, turn);
    }

  private:
    std::vector<double> turns; // rad
};

const char *create(const ss_plugin_scenario *scenario, void **state)
try {
    *state = new Crowd(scenario->agent_count);
    return nullptr;
} catch (const std::bad_alloc &) {
    return "out of memory";
}

void destroy(void *state)
{
    delete static_cast<Crowd *>(state);
}

void steer_all(void *state, const ss_plugin_scenario *scenario, double *velocities)
{
    for (size_t i = 0; i < scenario->agent_count; i++) {
        const Point velocity = static_cast<Crowd *>(state)->steer(*scenario, *scenario->agents[i]);
        velocities[2 * i] = velocity.real();
        velocities[2 * i + 1] = velocity.imag();
    }
}

} // namespace

const ss_plugin ss_steering_plugin = {SS_PLUGIN_VERSION, "give-way", 0, nullptr, nullptr, 0, create,
                                      destroy,           steer_all,  0};
