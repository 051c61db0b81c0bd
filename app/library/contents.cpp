#include "app/library/contents.h"

namespace radiowing {
namespace library {

std::vector<std::string> assignmentsOf(const NamedValues& parameters) {
    std::vector<std::string> assignments;
    assignments.reserve(parameters.size());
    for (const auto& [key, value] : parameters)
        assignments.push_back(std::string(key).append("=").append(value));
    return assignments;
}

}  // namespace library

CancelToken::CancelToken() : contents_(std::make_shared<Contents>()) {}

void CancelToken::cancel() const {
    contents_->source.request_stop();
}

std::shared_ptr<const library::RatedPlan> library::ratedPlanOf(PlanJobOutcome outcome,
                                                               const MapSource& maps) {
    return std::make_shared<const RatedPlan>(orCancelled(std::move(outcome.result)),
                                             std::move(outcome.evaluation), maps, outcome.cut_short);
}

Mission::Contents Mission::Contents::forEditing() const {
    return {.scenario = scenario, .notices = notices, .maps = maps, .stop = stop};
}

const MappedScenario& Mission::Contents::mapped(int threads) const {
    return known_problem->get([&] {
        return library::orCancelled(mapScenario(*scenario, maps.imported.get(), extentForPlanning(*scenario),
                                                {.threads = threads, .stop = stop, .cache = maps.cache}));
    });
}

const StressOutcome& MissionPlan::Contents::stress() const {
    return plan->stress.get([this] { return library::orCancelled(runStressJob(result(), {.stop = stop})); });
}

}  // namespace radiowing
