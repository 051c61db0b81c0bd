#include "core/study/study_time.h"

namespace radiowing {
namespace {

/// On one core, for a mission of the paper's size at the default settings.
constexpr double kJointSearchS = 1.2;
constexpr double kSwarmS = 1.3;
constexpr double kBoundS = 1.8;
/// Time grows more slowly than the number of possible links, since long missions are planned coarsely first.
constexpr double kSizeExponent = 0.7;
constexpr double kTracedCellsPerS = 3e6;
constexpr double kFiguresS = 10;

double runSeconds(const Scenario& scenario, const std::string& planner) {
    const Scenario usual;
    constexpr double kPapersLinks = 2 * 4 * 20;
    const double links = 1.0 * countOf(scenario.uavs) * countOf(scenario.ugvs) * scenario.slot_count;
    const auto swarmWork = [](const Scenario& of) { return 1.0 * of.swarm.particles * of.swarm.iterations; };
    const double search_s = planner == "joint" ? kJointSearchS * scenario.joint.effort
                                               : kSwarmS * swarmWork(scenario) / swarmWork(usual);
    const double bound_s = keepsWholeMaps(scenario) ? kBoundS * scenario.joint.bound_effort : 0;
    return (search_s + bound_s) * std::pow(links / kPapersLinks, kSizeExponent);
}

}  // namespace

double roughStudySeconds(const Study& study, int cores) {
    double core_seconds = 0;
    for (int site = 0; site < countOf(study.sites); ++site) {
        const Scenario& own = study.sites[site];
        if (keepsWholeMaps(own))
            core_seconds += countOf(study.placements) * cellsInWholeMaps(own) / kTracedCellsPerS;
        for (int point = 0; point < study.pointCount(); ++point) {
            const Scenario scenario = study.siteAt(point, site);
            for (const std::string& planner : study.planners)
                core_seconds +=
                    runSeconds(scenario, planner) * countOf(study.placements) * countOf(study.seeds);
        }
    }
    return core_seconds / std::clamp(study.runCount(), 1, cores) + kFiguresS;
}

}  // namespace radiowing
