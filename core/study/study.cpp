#include "core/study/study.h"

#include <fmt/core.h>

#include <numeric>
#include <set>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/scenario/limits.h"
#include "core/scenario/parameters.h"
#include "core/solve/planner.h"

namespace radiowing {
namespace {

template <class Value>
void requireDistinct(const std::vector<Value>& values, std::string_view what) {
    if (values.empty()) throw InputError(fmt::format("{} must list at least one value", what));
    if (std::set(values.begin(), values.end()).size() != values.size())
        throw InputError(fmt::format("{} lists a value twice", what));
}

}  // namespace

int Study::pointCount() const {
    int points = 1;
    for (const Sweep& sweep : sweeps) points *= countOf(sweep.values);
    return points;
}

std::vector<std::string> Study::valuesAt(int point) const {
    std::vector<std::string> values;
    for (const Sweep& sweep : sweeps) {
        values.push_back(sweep.values[point % countOf(sweep.values)]);
        point /= countOf(sweep.values);
    }
    return values;
}

Scenario Study::scenarioAt(int point) const {
    Scenario varied = scenario;
    const std::vector<std::string> values = valuesAt(point);
    for (int i = 0; i < countOf(sweeps); ++i) applyOverride(varied, sweeps[i].key + "=" + values[i]);
    return varied;
}

void requireSound(const Study& study) {
    requireDistinct(study.planners, "planners");
    requireDistinct(study.seeds, "seeds");
    for (const std::string& planner : study.planners) requireAlgorithm(planner.empty() ? " " : planner);
    double runs = 1.0 * countOf(study.planners) * countOf(study.seeds);
    Scenario trial;
    for (const Sweep& sweep : study.sweeps) {
        requireDistinct(sweep.values, "the sweep of " + sweep.key);
        if (std::ranges::count(study.sweeps, sweep.key, &Sweep::key) > 1)
            throw InputError(sweep.key + " is swept twice");
        for (const std::string& value : sweep.values) applyOverride(trial, sweep.key + "=" + value);
        runs *= countOf(sweep.values);
    }
    if (runs > limits::kStudyRuns)
        throw InputError(
            fmt::format("the study has {:g} runs, and the limit is {}; use fewer seeds or values", runs,
                        limits::kStudyRuns));
}

Sweep parseSweep(std::string_view text) {
    const std::size_t equals_at = text.find('=');
    if (equals_at == std::string_view::npos)
        throw InputError(fmt::format("'{}' is not of the form KEY=VALUE,VALUE", text));
    const std::vector<std::string_view> values = split(text.substr(equals_at + 1), ", ");
    return {std::string(trimmed(text.substr(0, equals_at))), {values.begin(), values.end()}};
}

std::vector<std::uint64_t> firstSeeds(double count) {
    if (!(count >= 1 && count <= limits::kStudyRuns) || count != std::floor(count))
        throw InputError(
            fmt::format("seeds is {:g}, but must be a whole number from 1 to {}", count, limits::kStudyRuns));
    std::vector<std::uint64_t> seeds(static_cast<std::size_t>(count));
    std::iota(seeds.begin(), seeds.end(), 1);
    return seeds;
}

std::string describeRun(const Study& study, int index) {
    const StudyRun run = study.run(index);
    std::string text = fmt::format("{}, seed {}", study.planners[run.planner], study.seeds[run.seed]);
    const std::vector<std::string> values = study.valuesAt(run.point);
    for (int i = 0; i < countOf(values); ++i) text += fmt::format(", {}={}", study.sweeps[i].key, values[i]);
    return text;
}

}  // namespace radiowing
