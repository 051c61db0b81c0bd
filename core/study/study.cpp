#include "core/study/study.h"

#include <fmt/core.h>

#include <numeric>
#include <set>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/scenario/fleet.h"
#include "core/scenario/limits.h"
#include "core/scenario/parameters.h"
#include "core/scenario/radios.h"
#include "core/solve/planner.h"

namespace radiowing {
namespace {

template <class Value>
void requireDistinct(const std::vector<Value>& values, std::string_view what) {
    if (values.empty()) throw InputError(fmt::format("{} must list at least one value", what));
    if (std::set(values.begin(), values.end()).size() != values.size())
        throw InputError(fmt::format("{} lists a value twice", what));
}

void applySweep(Scenario& scenario, const std::string& key, const std::string& value) {
    if (key == kRadioKey) return useRadio(scenario, value);
    if (key != kFleetSizeKey) return applyOverride(scenario, key + "=" + value);
    const double count = parseNumber(value).value_or(0);
    if (count != std::floor(count) || count < 1 || count > limits::kUavs)
        throw InputError(
            fmt::format("{} is '{}', but must be a whole number from 1 to {}", key, value, limits::kUavs));
    resizeFleet(scenario, static_cast<int>(count));
}

/// The radio comes first, as on the command line, so that it undoes no other sweep.
Scenario swept(const Study& study, int point, Scenario scenario) {
    const std::vector<std::string> values = study.valuesAt(point);
    for (const bool is_radio : {true, false}) {
        for (int i = 0; i < countOf(values); ++i) {
            if ((study.sweeps[i].key == kRadioKey) == is_radio)
                applySweep(scenario, study.sweeps[i].key, values[i]);
        }
    }
    return scenario;
}

/// A sensor stays where its new route begins.
void handOverData(const Ugv& from, Ugv& to) {
    if (!from.hasData()) return;
    Ugv moved = from;
    moved.route = from.isSensor() ? std::vector{to.route.front()} : to.route;
    moved.times_s.clear();
    if (!from.times_s.empty()) moved.speed_mps = to.speed_mps;
    to = std::move(moved);
}

std::string describeSite(const Study& study, int site) {
    const std::string& name = study.sites[site].name;
    return name.empty() ? fmt::format("site {}", site + 1) : fmt::format("site {} ({})", site + 1, name);
}

void requireSoundLayouts(const Study& study) {
    if (study.sites.empty()) throw InputError("sites must list at least one scenario");
    requireDistinct(study.placements, "placements");
    if (study.sites.size() > 1 && !study.radio_map.empty())
        throw InputError("radio_map holds the maps of one site, but the study has several");
    const bool places_fleets = std::ranges::max(study.placements) != kOwnFleet;
    for (int site = 0; site < countOf(study.sites); ++site) {
        const Scenario& scenario = study.sites[site];
        if (std::find(study.sites.begin(), study.sites.begin() + site, scenario) !=
            study.sites.begin() + site)
            throw InputError(describeSite(study, site) + " is listed twice");
        if (places_fleets && (scenario.uavs.empty() || scenario.ugvs.empty()))
            throw InputError(describeSite(study, site) +
                             " needs a fleet, whose size its placements take; import it with ⟦--fleet⟧");
    }
}

}  // namespace

std::pair<std::string_view, std::string_view> labelAndUnitOfSweep(std::string_view key) {
    if (key == kFleetSizeKey) return {"UAVs", ""};
    if (key == kRadioKey) return {"Radio", ""};
    return {findParameter(key).label, findParameter(key).unit};
}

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

Scenario Study::siteAt(int point, int site) const {
    return swept(*this, point, sites[site]);
}

RateUnit Study::rateUnitAt(int point) const {
    const RateUnit first = rateUnitOf(siteAt(point, 0).radio);
    for (int site = 1; site < countOf(sites); ++site) {
        if (rateUnitOf(siteAt(point, site).radio) != first) return {};
    }
    return first;
}

Scenario Study::scenarioAt(int point, int layout) const {
    Scenario scenario = sites[siteOf(layout)];
    if (placementOf(layout) != kOwnFleet) {
        // The new UGVs are robots with limits if the site's own are.
        const auto robot =
            std::ranges::find_if(scenario.ugvs, [](const Ugv& ugv) { return ugv.drive.has_value(); });
        const std::optional<DriveLimits> drive = robot != scenario.ugvs.end() ? robot->drive : std::nullopt;
        placeFleet(scenario, countOf(scenario.uavs), countOf(scenario.ugvs), placementOf(layout), drive);
        for (int n = 0; n < countOf(scenario.ugvs); ++n)
            handOverData(sites[siteOf(layout)].ugvs[n], scenario.ugvs[n]);
    }
    return swept(*this, point, std::move(scenario));
}

void requireSound(const Study& study) {
    requireDistinct(study.planners, "planners");
    requireDistinct(study.seeds, "seeds");
    requireSoundLayouts(study);
    for (const std::string& planner : study.planners) {
        // requireAlgorithm() takes an empty name for the default planner, but files and tables need a name.
        if (planner.empty()) throw InputError("planners lists an empty name");
        requireAlgorithm(planner);
    }
    double runs = 1.0 * countOf(study.planners) * countOf(study.seeds) * countOf(study.sites) *
                  countOf(study.placements);
    // Applying a value to any scenario checks its key and its range.
    Scenario scratch;
    scratch.uavs.resize(1);
    for (const Sweep& sweep : study.sweeps) {
        requireDistinct(sweep.values, "the sweep of " + sweep.key);
        if (std::ranges::count(study.sweeps, sweep.key, &Sweep::key) > 1)
            throw InputError(sweep.key + " is swept twice");
        for (const std::string& value : sweep.values) applySweep(scratch, sweep.key, value);
        runs *= countOf(sweep.values);
    }
    if (runs > limits::kStudyRuns)
        throw InputError(
            fmt::format("the study has {:g} runs, and the limit is {}; use fewer seeds, placements or values",
                        runs, limits::kStudyRuns));
}

Sweep parseSweep(std::string_view text) {
    const std::size_t equals_at = text.find('=');
    if (equals_at == std::string_view::npos)
        throw InputError(fmt::format("'{}' is not of the form KEY=VALUE,VALUE", text));
    const std::vector<std::string_view> values = split(text.substr(equals_at + 1), ", ");
    return {.key = std::string(trimmed(text.substr(0, equals_at))), .values = {values.begin(), values.end()}};
}

std::vector<std::uint64_t> firstSeeds(double count, std::string_view what) {
    if (!(count >= 1 && count <= limits::kStudyRuns) || count != std::floor(count))
        throw InputError(fmt::format("{} is {:g}, but must be a whole number from 1 to {}", what, count,
                                     limits::kStudyRuns));
    std::vector<std::uint64_t> seeds(static_cast<std::size_t>(count));
    std::iota(seeds.begin(), seeds.end(), 1);
    return seeds;
}

std::string describeRun(const Study& study, int index) {
    const StudyRun run = study.run(index);
    const int layout = study.layoutOf(run.trial);
    std::string text = study.planners[run.planner];
    if (study.sites.size() > 1) text += ", " + describeSite(study, study.siteOf(layout));
    if (study.placementOf(layout) != kOwnFleet)
        text += fmt::format(", placement {}", study.placementOf(layout));
    text += fmt::format(", seed {}", study.seedOf(run.trial));
    const std::vector<std::string> values = study.valuesAt(run.point);
    for (int i = 0; i < countOf(values); ++i) text += fmt::format(", {}={}", study.sweeps[i].key, values[i]);
    return text;
}

}  // namespace radiowing
