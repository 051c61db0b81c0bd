#include "core/solve/run/branch.h"

#include <fmt/core.h>

#include "core/base/error.h"
#include "core/plan/rules.h"
#include "core/solve/flight/path_repair.h"

namespace radiowing {

namespace {

std::string describeFrame(const Frame& frame) {
    return fmt::format("{}{}, iteration {}",
                       comesInRounds(frame.phase) ? fmt::format("round {}, ", frame.round + 1) : "",
                       phaseName(frame.phase), frame.iteration + 1);
}

}  // namespace

Plan planOf(const Problem& problem, const Branch& branch) {
    if (branch.leader.rows() != problem.uavCount() || branch.leader.columns() != problem.slotCount())
        throw InputError(
            "a branch needs the same number of UAVs and of slots as the run that it goes on from");
    Plan plan = problem.idlePlan(branch.leader, 0);
    plan.power_w = problem.powersAt(1);
    forEachLink(branch.frame->schedule, [&](int m, int n, int t) {
        if (n < problem.ugvCount()) plan.schedule(m, t) = n;
    });
    return plan;
}

void requireValidPins(const Problem& problem, std::span<const Pin> pins) {
    for (const Pin& pin : pins) {
        if (pin.uav < 0 || pin.uav >= problem.uavCount())
            throw InputError(fmt::format("a pin names no UAV; the scenario has {}", problem.uavCount()));
        const std::string what =
            fmt::format("the pin of {} in slot {}", problem.scenario.uavs[pin.uav].name, pin.slot);
        if (pin.slot < 0 || pin.slot >= problem.slotCount())
            throw InputError(fmt::format("{} is not within slots 0 to {}", what, problem.slotCount() - 1));
        if (problem.isGiven(pin.uav, pin.slot))
            throw InputError(what + " is on a waypoint that the scenario fixes");
        if (!std::isfinite(norm(pin.position)) || problem.limits.volume.depth(pin.position) < -kRuleTolerance)
            throw InputError(what + " is outside the area or the altitude band");
        if (std::ranges::count_if(
                pins, [&](const Pin& other) { return other.uav == pin.uav && other.slot == pin.slot; }) > 1)
            throw InputError(what + " is given twice");
    }
}

std::optional<Paths> throughPins(const Problem& problem, Paths paths) {
    // A pin that jumped to its place would tear the path, so it is drawn there, with a repair after each
    // step.
    constexpr int kSteps = 8;
    constexpr int kSweeps = 1000;
    Problem drawing = problem;
    for (int steps_left = kSteps; steps_left > 0; --steps_left) {
        for (int i = 0; i < countOf(problem.pins); ++i) {
            const Pin& pin = problem.pins[i];
            drawing.pins[i].position = mix(pin.position, paths(pin.uav, pin.slot), 1 - 1.0 / steps_left);
        }
        drawing.confine(paths);
        repairPaths(drawing, paths, problem.uavCount(), kSweeps);
    }
    return isFlyable(problem, paths) ? std::optional(paths) : std::nullopt;
}

Report branchNotices(const Problem& problem, const PlanOptions& options) {
    Report notices;
    if (options.branch)
        notices.emplace_back("this run went on from another, at " + describeFrame(*options.branch->frame));
    for (const Pin& pin : options.pins)
        notices.emplace_back(fmt::format("{} was pinned to ({:.1f}, {:.1f}, {:.1f}) in slot {}",
                                         problem.scenario.uavs[pin.uav].name, pin.position.x, pin.position.y,
                                         pin.position.z, pin.slot));
    return notices;
}

}  // namespace radiowing
