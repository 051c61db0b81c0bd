#pragma once

// What stands behind the public classes. Each holds one pointer to an immutable value, so that these may
// change without breaking programs that were compiled against an earlier release.

#include <mutex>
#include <stop_token>

#include "core/job/plan_job.h"
#include "core/job/stress_job.h"
#include "core/radio/store/field_cache.h"
#include "radiowing/radiowing.h"

namespace radiowing {
namespace library {

/// A value that is worked out when it is first asked for. If that throws, the next call tries again.
template <class Value>
class Lazy {
public:
    template <class Make>
    const Value& get(Make make) {
        const std::scoped_lock lock(mutex_);
        if (!value_) value_ = make();
        return *value_;
    }

    bool isKnown() {
        const std::scoped_lock lock(mutex_);
        return value_.has_value();
    }

private:
    std::mutex mutex_;
    std::optional<Value> value_;
};

/// The answer of a step of the core, which gives none if it was stopped.
template <class Value>
Value orCancelled(std::optional<Value> answer) {
    if (!answer) throw CallCancelled("the call was cancelled");
    return std::move(*answer);
}

/// "KEY=VALUE" for each.
std::vector<std::string> assignmentsOf(const NamedValues& parameters);

/// Where a mission's radio maps come from.
struct MapSource {
    /// Keyed by what was traced, so it stays right for every edit of the scenario.
    std::shared_ptr<FieldCache> cache = std::make_shared<FieldCache>();
    /// Null traces the maps.
    std::shared_ptr<const MapSet> imported{};
};

/// What does not change in a MissionPlan.
struct RatedPlan {
    RatedPlan(Result planned, Evaluation rated, MapSource map_source, bool was_stopped)
        : result(std::move(planned)),
          evaluation(std::move(rated)),
          maps(std::move(map_source)),
          stopped_early(was_stopped) {}

    Result result;
    Evaluation evaluation;
    MapSource maps;
    bool stopped_early;
    /// With kSummarySeed.
    mutable Lazy<StressOutcome> stress{};
};

/// Throws CallCancelled if the outcome has no result.
std::shared_ptr<const RatedPlan> ratedPlanOf(PlanJobOutcome outcome, const MapSource& maps);

}  // namespace library

struct CancelToken::Contents {
    std::stop_source source;
};

struct Mission::Contents {
    /// A copy that is about to be edited, and so has forgotten its problem.
    Contents forEditing() const;
    /// Whole maps are traced here, and needed ones later, when they are asked for.
    const MappedScenario& mapped(int threads = 0) const;

    std::shared_ptr<const Scenario> scenario;
    Report notices{};
    library::MapSource maps{};
    std::shared_ptr<library::Lazy<MappedScenario>> known_problem =
        std::make_shared<library::Lazy<MappedScenario>>();
    std::stop_token stop{};
    std::vector<Pin> pins{};
};

struct MissionPlan::Contents {
    const Result& result() const { return plan->result; }
    const Evaluation& evaluation() const { return plan->evaluation; }
    const StressOutcome& stress() const;
    StressOutcome stress(const StressRequest& request,
                         StressedPolicies policies = StressedPolicies::Chosen) const;

    std::shared_ptr<const library::RatedPlan> plan;
    std::stop_token stop{};
};

}  // namespace radiowing
