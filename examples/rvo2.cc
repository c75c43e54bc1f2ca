// The RVO2 library (https://github.com/snape/RVO2) as a plug-in.
//     c++ -shared -fPIC -O2 -Iinclude examples/rvo2.cc $(pkg-config --cflags --libs RVO) -o rvo2.so
#include <steerspace/plugin.h>

#include <RVO.h>

#include <cmath>
#include <exception>
#include <memory>
#include <vector>

namespace
{

RVO::Vector2 point(double x, double y)
{
    return RVO::Vector2(static_cast<float>(x), static_cast<float>(y));
}

// RVO2 has only polygons, so a circle becomes the 16-gon around it.
std::vector<RVO::Vector2> outline(const ss_plugin_shape &shape)
{
    std::vector<RVO::Vector2> corners;
    for (size_t k = 0; k < shape.corner_count; k++)
        corners.push_back(point(shape.corners[2 * k], shape.corners[2 * k + 1]));
    const double step = M_PI / 8, reach = shape.radius / std::cos(step / 2);
    for (int k = 0; shape.corner_count == 0 && k < 16; k++)
        corners.push_back(
            point(shape.x + reach * std::cos(k * step), shape.y + reach * std::sin(k * step)));
    return corners;
}

const char *create(const ss_plugin_scenario *scenario, void **state)
try {
    auto simulator = std::make_unique<RVO::RVOSimulator>();
    const float horizon = static_cast<float>(scenario->parameters[0]);
    simulator->setTimeStep(static_cast<float>(scenario->time_step));
    for (size_t i = 0; i < scenario->agent_count; i++) {
        const ss_plugin_agent &agent = *scenario->agents[i];
        simulator->addAgent(point(agent.x, agent.y), 10, 10, horizon, horizon,
                            static_cast<float>(agent.radius), 0);
    }
    for (size_t i = 0; i < scenario->shape_count; i++)
        simulator->addObstacle(outline(scenario->shapes[i]));
    simulator->processObstacles();
    *state = simulator.release();
    return nullptr;
} catch (const std::exception &) {
    return "RVO2 could not be set up";
}

void destroy(void *state)
{
    delete static_cast<RVO::RVOSimulator *>(state);
}

void steer_all(void *state, const ss_plugin_scenario *scenario, double *velocities)
try {
    RVO::RVOSimulator &simulator = *static_cast<RVO::RVOSimulator *>(state);
    for (size_t i = 0; i < scenario->agent_count; i++) {
        const ss_plugin_agent &agent = *scenario->agents[i];
        const double dx = agent.path_x - agent.x, dy = agent.path_y - agent.y;
        const double scale = agent.speed / std::fmax(std::hypot(dx, dy), 1e-9);
        // RVO2 cannot remove an agent, so one that has left is put far from all others.
        simulator.setAgentPosition(
            i, point(agent.present ? agent.x : 1e6 + 100.0 * agent.id, agent.y));
        simulator.setAgentVelocity(i, point(agent.vx, agent.vy));
        simulator.setAgentMaxSpeed(i, static_cast<float>(1.2 * agent.speed));
        simulator.setAgentPrefVelocity(i, point(dx * scale, dy * scale));
    }
    simulator.doStep();
    for (size_t i = 0; i < scenario->agent_count; i++) {
        velocities[2 * i] = simulator.getAgentVelocity(i).x();
        velocities[2 * i + 1] = simulator.getAgentVelocity(i).y();
    }
} catch (const std::exception &) {
    for (size_t i = 0; i < 2 * scenario->agent_count; i++)
        velocities[i] = NAN;
}

const ss_plugin_parameter parameters[] = {{"horizon", 2}};

} // namespace

const ss_plugin ss_steering_plugin = {
    SS_PLUGIN_VERSION, "rvo2", 0, nullptr, parameters, 1, create, destroy, steer_all, 0};
