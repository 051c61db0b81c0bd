#include "core/io/result_file.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "core/io/files.h"
#include "core/io/hdf5_file.h"
#include "core/io/history_phases.h"
#include "core/io/json_field.h"
#include "core/io/notice_json.h"
#include "core/io/result_group.h"
#include "core/io/resumption_file.h"
#include "core/io/scenario_json.h"
#include "core/plan/heard_losses.h"
#include "core/plan/safety.h"
#include "core/plan/simulate.h"
#include "core/radio/store/tracer.h"
#include "core/scenario/limits.h"
#include "core/scenario/validation.h"

namespace radiowing {
namespace {

constexpr const char* kFormat = "radiowing-result";
constexpr int kVersion = 1;
constexpr const char* kLoss = "/radio_map/path_loss_db";
constexpr const char* kPlan = "/plan";
constexpr const char* kUgvPositions = "/plan/ugv_position_m";
constexpr const char* kUavPositions = "/plan/uav_position_m";
constexpr const char* kSchedule = "/plan/schedule";
constexpr const char* kPower = "/plan/power_w";
constexpr const char* kLinkLoss = "/plan/link_loss_db";
constexpr const char* kUgvLoss = "/plan/ugv_loss_db";
constexpr const char* kMoverLoss = "/plan/moving_ugv_loss_db";
constexpr const char* kGoodput = "/plan/link_goodput_bps";
constexpr const char* kSent = "/plan/link_sent_mbit";
constexpr const char* kChannel = "/plan/channel";
constexpr const char* kHistory = "/plan/history";
constexpr const char* kHistoryPhases = "/plan/history_phases";
constexpr const char* kJobHistory = "/plan/job_history";
constexpr const char* kAlternatives = "/plan/alternatives";
constexpr const char* kFleetSizes = "/plan/fleet_sizes";
constexpr const char* kReturnAltitude = "/plan/return_altitude_m";
constexpr const char* kStops = "/plan/mission_stops";
constexpr std::array<std::pair<const char*, Report Result::*>, 2> kNoticeLists{
    {{"/plan/notices", &Result::notices}, {"/plan/input_notices", &Result::input_notices}}};
constexpr int kStopColumns = 7;
constexpr int kJobAlternativeColumns = 6;
constexpr int kFleetSizeColumns = 4;
constexpr int kHistoryColumns = 4;
constexpr std::uint64_t kMostHistoryRows = 20'000'000;

void writePositions(Hdf5File& file, const char* path, const Table<Vec3>& positions) {
    std::vector<double> values;
    for (const Vec3 point : positions.flat()) values.insert(values.end(), {point.x, point.y, point.z});
    file.write(path, datasetShape(positions.rows(), positions.columns(), 3), values);
}

void writeStops(Hdf5File& file, const std::vector<Stops>& missions) {
    std::vector<double> rows;
    for (int m = 0; m < countOf(missions); ++m) {
        for (const Stop& stop : missions[m])
            rows.insert(rows.end(), {1.0 * m, stop.position.x, stop.position.y, stop.position.z,
                                     1.0 * stop.arrive_s, 1.0 * stop.leave_s, stop.speed_mps});
    }
    file.write(kStops, datasetShape(rows.size() / kStopColumns, kStopColumns), rows);
    file.writeAttribute(kStops, "columns", "uav,x_m,y_m,z_m,arrive_s,leave_s,speed_mps");
}

/// They follow from the plan, and are not read back.
void writeReturnAltitudes(Hdf5File& file, const Safety& safety) {
    std::vector<double> altitudes_m(safety.uavs.size());
    std::ranges::transform(safety.uavs, altitudes_m.begin(), &UavSafety::return_altitude_m);
    file.write(kReturnAltitude, datasetShape(altitudes_m.size()), altitudes_m);
}

void writeSizing(Hdf5File& file, const FleetSizing& sizing) {
    std::vector<double> rows;
    for (const FleetSizing::Trial& trial : sizing.trials)
        rows.insert(rows.end(),
                    {1.0 * trial.uav_count, trial.delivered_share, trial.expected_share, trial.p5_share});
    file.write(kFleetSizes, datasetShape(sizing.trials.size(), kFleetSizeColumns), rows);
    file.writeAttribute(kFleetSizes, "columns",
                        "uavs,delivered_share,expected_delivered_share,p5_delivered_share");
    file.writeAttribute(kFleetSizes, "wanted_share", sizing.wanted_share);
}

void writeAlternative(Hdf5File& file, const Alternative& alternative) {
    const std::string path = fmt::format("{}/{}", kAlternatives, alternative.name());
    std::vector row{alternative.min_rate_bps_hz};
    std::string columns = "min_rate_bps_hz";
    if (const std::optional<JobFigures>& job = alternative.job) {
        row.insert(row.end(), {job->delivered_share, job->mean_wait_s, job->end_s, job->energy_wh,
                               job->is_complete ? 1.0 : 0.0});
        columns += ",delivered_share,mean_wait_s,end_s,job_energy_wh,is_complete";
    }
    file.write(path, datasetShape(row.size()), row);
    file.writeAttribute(path, "columns", columns);
}

/// What a run for a job found besides its plan.
void writeJob(Hdf5File& file, const Result& result) {
    if (result.job_bound)
        file.writeAttribute(kPlan, jobBoundName(result.problem->scenario.objective), *result.job_bound);
    if (result.sizing) writeSizing(file, *result.sizing);
    if (result.history.empty()) return;
    std::vector<double> figures(result.history.size());
    std::ranges::transform(result.history, figures.begin(), &HistoryPoint::job_figure);
    file.write(kJobHistory, datasetShape(figures.size()), figures);
}

void writePlan(Hdf5File& file, const Result& result) {
    const Plan& plan = result.plan;
    writePositions(file, kUgvPositions, result.problem->ugv_positions);
    writePositions(file, kUavPositions, plan.paths);
    file.write(kSchedule, datasetShape(plan.schedule.rows(), plan.schedule.columns()), plan.schedule.flat());
    file.write(kPower, datasetShape(plan.power_w.rows(), plan.power_w.columns()), plan.power_w.flat());
    file.writeAttribute(kPlan, "min_rate_bps_hz", result.min_rate_bps_hz);
    file.writeAttribute(kPlan, "algorithm", result.algorithm);
    file.writeAttribute(kPlan, "seed", static_cast<std::int64_t>(result.seed));
    file.writeAttribute(kPlan, "seconds", result.seconds);
    if (result.upper_bound_bps_hz)
        file.writeAttribute(kPlan, "upper_bound_bps_hz", *result.upper_bound_bps_hz);
    if (result.bound_is_simple) file.writeAttribute(kPlan, "bound_is_simple", std::int64_t{1});
    if (!plan.missions.empty()) {
        writeStops(file, plan.missions);
        writeReturnAltitudes(file, assessSafety(*result.problem, plan));
    }
    if (result.problem->resumed) writeResumption(file, *result.problem->resumed);
    if (result.dense_min_rate_bps_hz)
        file.writeAttribute(kPlan, "dense_min_rate_bps_hz", *result.dense_min_rate_bps_hz);
    if (!result.recipe.empty()) file.writeAttribute(kPlan, "recipe", result.recipe);
    for (const auto& [path, list] : kNoticeLists) {
        if (!(result.*list).empty()) file.write(path, jsonLine(noticesToJson(result.*list)));
    }
    for (const Alternative& alternative : result.alternatives) writeAlternative(file, alternative);
    if (result.problem->scenario.objective != ObjectiveKind::MinRate) writeJob(file, result);
    if (result.history.empty()) return;
    std::vector<double> rows;
    for (const HistoryPoint& point : result.history)
        rows.insert(rows.end(),
                    {point.seconds, point.min_rate_bps_hz, point.fitness, point.upper_bound_bps_hz});
    file.write(kHistory, datasetShape(result.history.size(), kHistoryColumns), rows);
    file.writeAttribute(kHistory, "columns", "seconds,min_rate_bps_hz,fitness,upper_bound_bps_hz");
    writeHistoryPhases(file, kHistoryPhases, result.history);
}

/// `goodput_bps` follows from the plan, and is not read back.
void writeRadio(Hdf5File& file, const Problem& problem, const Plan& plan, const Table<double>& goodput_bps) {
    file.write(kGoodput, datasetShape(goodput_bps.rows(), goodput_bps.columns()), goodput_bps.flat());
    if (problem.scenario.radio.channels > 1)
        file.write(kChannel, datasetShape(problem.uavCount()), problem.channelsOf(plan));
    const UgvLosses* between = problem.map.ugv_losses->known();
    if (between == nullptr || !problem.link_model.sensesCarrier()) return;
    file.createFloats(kUgvLoss, datasetShape(problem.ugvCount(), problem.ugvCount()));
    file.writeSlab(kUgvLoss, {}, between->atStart().flat());
    const int movers = countMovers(problem.scenario);
    if (movers == 0) return;
    file.createFloats(kMoverLoss, datasetShape(movers, problem.ugvCount(), problem.slotCount()));
    file.writeSlab(kMoverLoss, {}, between->ofMovers().flat());
}

/// These follow from the plan, so `check` does not trust them.
void writeDelivery(Hdf5File& file, const Delivery& delivery) {
    file.writeAttribute(kPlan, "delivered_share", delivery.delivered_share);
    file.writeAttribute(kPlan, "mean_wait_s", delivery.mean_wait_s);
    if (delivery.is_complete) file.writeAttribute(kPlan, "finish_s", delivery.end_s);
    file.writeAttribute(kPlan, "job_energy_wh", delivery.energy_wh);
    file.write(kSent, datasetShape(delivery.sent_mbit.rows(), delivery.sent_mbit.columns()),
               delivery.sent_mbit.flat());
}

/// They are read back only where they stand in place of whole maps.
void writeLinkLosses(Hdf5File& file, const Problem& problem, const Table<float>& loss_db) {
    file.createFloats(kLinkLoss, datasetShape(problem.ugvCount(), problem.uavCount(), problem.slotCount()));
    file.writeSlab(kLinkLoss, {}, loss_db.flat());
}

/// These follow from the plan, so `check` does not trust them.
void writeStress(Hdf5File& file, const Problem& problem, const StressReport& stress) {
    writeLinkLosses(file, problem, stress.link_loss_db);
    file.writeAttribute(kPlan, "exact_min_rate_bps_hz", stress.exact_min_rate_bps_hz);
    file.writeAttribute(kPlan, "expected_min_rate_bps_hz", stress.expected_min_rate_bps_hz);
    file.writeAttribute(kPlan, "p5_min_rate_bps_hz", stress.min_rate_bps_hz.p5);
    file.writeAttribute(kPlan, "collision_share", stress.collision_share);
    if (!stress.job) return;
    file.writeAttribute(kPlan, "expected_delivered_share", stress.job->whole.expected_share);
    file.writeAttribute(kPlan, "p5_delivered_share", stress.job->whole.delivered_share.p5);
}

void requireLosses(std::span<const float> loss_db, const char* path, const std::string& where) {
    const auto bad =
        std::ranges::find_if(loss_db, [](float value) { return std::isnan(value) || value < 0; });
    if (bad != loss_db.end())
        throw InputError(fmt::format("{} holds {}{}; a loss is positive dB or +inf", path, *bad, where));
}

RadioMap readMap(const Hdf5File& file, const Scenario& scenario) {
    if (file.has(kPlan) && !file.has(kLoss) && !keepsWholeMaps(scenario)) return openRadioMap(scenario);
    requireWholeMapsFit(scenario);
    RadioMap map{radioGrid(scenario), Table<LossField>(countOf(scenario.ugvs), scenario.slot_count)};
    const Hdf5File::Shape wanted =
        datasetShape(map.ugvCount(), map.slotCount(), map.grid.nz, map.grid.ny, map.grid.nx);
    if (const Hdf5File::Shape found = file.shapeOf(kLoss); found != wanted) {
        throw InputError(fmt::format("{} has shape [{}], but /scenario needs [{}]", kLoss,
                                     fmt::join(found, ", "), fmt::join(wanted, ", ")));
    }
    map.source =
        file.hasAttribute(kLoss, "source") ? file.readTextAttribute(kLoss, "source") : "another tool";
    const std::vector<double> corner = file.readNumbersAttribute(kLoss, "corner_m", 3);
    map.grid.corner_m = {corner[0], corner[1], corner[2]};
    map.grid.cell_m = file.readNumbersAttribute(kLoss, "cell_m", 1)[0];
    if (!std::isfinite(norm(map.grid.corner_m) + map.grid.cell_m))
        throw InputError(fmt::format("corner_m and cell_m of {} must be finite", kLoss));
    for (int n = 0; n < map.ugvCount(); ++n) {
        for (int t = 0; t < map.slotCount(); ++t) {
            std::vector<float> loss_db(map.grid.cellCount());
            file.readSlab(kLoss, datasetShape(n, t), loss_db);
            requireLosses(loss_db, kLoss, fmt::format(" for UGV {} in slot {}", n, t));
            map.fields(n, t) = tiledField(map.grid, loss_db);
        }
    }
    return map;
}

std::vector<double> readBounded(const Hdf5File& file, const char* path, const Hdf5File::Shape& wanted) {
    std::vector<double> values = file.readNumbers(path, wanted);
    for (const double value : values) {
        if (std::isnan(value) || std::abs(value) > limits::kCoordinateM)
            throw InputError(fmt::format("{} holds the impossible value {}", path, value));
    }
    return values;
}

Table<Vec3> readPositions(const Hdf5File& file, const char* path, int vehicles, int slot_count) {
    const std::vector<double> values = readBounded(file, path, datasetShape(vehicles, slot_count, 3));
    Table<Vec3> positions(vehicles, slot_count);
    for (std::size_t i = 0; i < values.size(); ++i)
        positions.flat()[i / 3][static_cast<int>(i % 3)] = values[i];
    return positions;
}

std::vector<Stops> readStops(const Hdf5File& file, const Problem& problem) {
    if (!plannedAutopilot(problem.scenario.autopilot))
        throw InputError(fmt::format("{} holds missions, but /scenario has no ⟦autopilot.kind⟧", kStops));
    const Hdf5File::Shape found = file.shapeOf(kStops);
    const std::vector<double> rows =
        readBounded(file, kStops,
                    datasetShape(found.empty() ? 0 : std::min<std::uint64_t>(found[0], limits::kMissionItems),
                                 kStopColumns));
    std::vector<Stops> missions(problem.uavCount());
    for (std::size_t i = 0; i < rows.size(); i += kStopColumns) {
        const auto uav = static_cast<int>(rows[i]);
        const Stop stop{.position = {rows[i + 1], rows[i + 2], rows[i + 3]},
                        .arrive_s = static_cast<int>(rows[i + 4]),
                        .leave_s = static_cast<int>(rows[i + 5]),
                        .speed_mps = rows[i + 6]};
        const bool is_whole = uav == rows[i] && stop.arrive_s == rows[i + 4] && stop.leave_s == rows[i + 5];
        const bool is_known = is_whole && uav >= 0 && uav < problem.uavCount();
        const bool follows =
            is_known &&
            (missions[uav].empty() ? stop.arrive_s == 0
                                   : stop.arrive_s > missions[uav].back().leave_s && stop.speed_mps > 0);
        if (!follows || stop.leave_s < stop.arrive_s)
            throw InputError(
                fmt::format("row {} of {} must name a UAV, and give it a speed and whole seconds that "
                            "follow those of its last row",
                            i / kStopColumns, kStops));
        missions[uav].push_back(stop);
        missions[uav].back().is_on_ground = isOnGround(problem.scenario, uav, stop.position);
    }
    if (std::ranges::any_of(missions, &Stops::empty))
        throw InputError(fmt::format("{} must have a row for every UAV", kStops));
    for (int m = 0; m < problem.uavCount(); ++m) {
        const Stops& stops = missions[m];
        const auto isNoTakeOffOrLanding = [](const Stop& from, const Stop& to) {
            return (from.is_on_ground || to.is_on_ground) &&
                   (from.is_on_ground == to.is_on_ground || !isVertical(from.position, to.position));
        };
        if (problem.scenario.uavs[m].pad &&
            ((!stops.front().is_on_ground && !isResumed(file)) || !stops.back().is_on_ground ||
             std::ranges::adjacent_find(stops, isNoTakeOffOrLanding) != stops.end()))
            throw InputError(fmt::format(
                "in {}, UAV {} must begin and end on its pad, and leave and reach the ground vertically",
                kStops, m));
    }
    return missions;
}

std::vector<int> readChannels(const Hdf5File& file, const Problem& problem) {
    const int count = problem.scenario.radio.channels;
    if (problem.scenario.radio.separate_channels || (count == 1 && !file.has(kChannel))) return {};
    std::vector<int> channels(problem.uavCount());
    if (!file.has(kChannel)) return channels;
    std::ranges::transform(
        readBounded(file, kChannel, datasetShape(problem.uavCount())), channels.begin(), [&](double channel) {
            if (channel != std::floor(channel) || channel < 0 || channel >= count)
                throw InputError(
                    fmt::format("{} holds {}, but ⟦radio.channels⟧ allows whole numbers from 0 to {}",
                                kChannel, channel, count - 1));
            return static_cast<int>(channel);
        });
    return channels;
}

Plan readPlan(const Hdf5File& file, const Problem& problem) {
    const int slots = problem.slotCount();
    Plan plan = problem.idlePlan(readPositions(file, kUavPositions, problem.uavCount(), slots), 0);
    std::ranges::copy(readBounded(file, kPower, datasetShape(problem.ugvCount(), slots)),
                      plan.power_w.flat().begin());
    std::ranges::transform(
        readBounded(file, kSchedule, datasetShape(problem.uavCount(), slots)), plan.schedule.flat().begin(),
        [&](double ugv) {
            if (ugv != std::floor(ugv) || ugv < kIdle || ugv >= problem.ugvCount()) {
                throw InputError(fmt::format("{} holds {}, but entries must be whole numbers from -1 to {}",
                                             kSchedule, ugv, problem.ugvCount() - 1));
            }
            return static_cast<int>(ugv);
        });
    if (file.has(kStops)) plan.missions = readStops(file, problem);
    plan.channels = readChannels(file, problem);
    return plan;
}

/// The array's last dimension becomes the table's columns.
Table<float> readLosses(const Hdf5File& file, const char* path, const Hdf5File::Shape& wanted) {
    const std::vector<double> values = file.readNumbers(path, wanted);
    const auto columns = static_cast<int>(wanted.back());
    Table<float> loss_db(countOf(values) / columns, columns);
    std::ranges::transform(values, loss_db.flat().begin(),
                           [](double value) { return static_cast<float>(value); });
    requireLosses(loss_db.flat(), path, "");
    return loss_db;
}

std::shared_ptr<const UgvLosses> readUgvLosses(const Hdf5File& file, const Problem& problem) {
    const int ugvs = problem.ugvCount();
    const int movers = countMovers(problem.scenario);
    return std::make_shared<const UgvLosses>(
        problem.scenario, readLosses(file, kUgvLoss, datasetShape(ugvs, ugvs)),
        movers > 0 ? readLosses(file, kMoverLoss, datasetShape(movers, ugvs, problem.slotCount()))
                   : Table<float>());
}

std::vector<HistoryPoint> readHistory(const Hdf5File& file) {
    std::vector<HistoryPoint> history;
    if (!file.has(kHistory)) return history;
    const Hdf5File::Shape found = file.shapeOf(kHistory);
    const std::vector<double> rows = file.readNumbers(
        kHistory, datasetShape(found.empty() ? 0 : std::min(found[0], kMostHistoryRows), kHistoryColumns));
    for (std::size_t i = 0; i < rows.size(); i += kHistoryColumns)
        history.push_back({rows[i], rows[i + 1], rows[i + 2], rows[i + 3]});
    readHistoryPhases(file, kHistoryPhases, history);
    if (!file.has(kJobHistory)) return history;
    const std::vector<double> figures = file.readNumbers(kJobHistory, datasetShape(history.size()));
    for (std::size_t i = 0; i < figures.size(); ++i) history[i].job_figure = figures[i];
    return history;
}

FleetSizing readSizing(const Hdf5File& file) {
    const Hdf5File::Shape found = file.shapeOf(kFleetSizes);
    const std::vector<double> rows =
        readBounded(file, kFleetSizes,
                    datasetShape(std::clamp<std::uint64_t>(found.empty() ? 0 : found[0], 1, limits::kUavs),
                                 kFleetSizeColumns));
    FleetSizing sizing{.wanted_share = file.readNumbersAttribute(kFleetSizes, "wanted_share", 1)[0]};
    for (std::size_t i = 0; i < rows.size(); i += kFleetSizeColumns)
        sizing.trials.push_back({static_cast<int>(rows[i]), rows[i + 1], rows[i + 2], rows[i + 3]});
    return sizing;
}

std::vector<Alternative> readAlternatives(const Hdf5File& file, bool has_data) {
    std::vector<Alternative> alternatives;
    if (!file.has(kAlternatives)) return alternatives;
    for (std::size_t kind = 0; kind < Alternative::kNames.size(); ++kind) {
        const std::string path = fmt::format("{}/{}", kAlternatives, Alternative::kNames[kind]);
        if (!file.has(path)) continue;
        const std::vector<double> row =
            readBounded(file, path.c_str(), datasetShape(has_data ? kJobAlternativeColumns : 1));
        alternatives.push_back(
            {.kind = static_cast<Alternative::Kind>(kind), .min_rate_bps_hz = row[0], .job = {}});
        if (has_data)
            alternatives.back().job = JobFigures{.delivered_share = row[1],
                                                 .mean_wait_s = row[2],
                                                 .end_s = row[3],
                                                 .energy_wh = row[4],
                                                 .is_complete = row[5] != 0};
    }
    return alternatives;
}

Result readResult(const Hdf5File& file, const std::shared_ptr<const Problem>& problem) {
    const auto number = [&](const char* name) {
        const double value = file.readNumbersAttribute(kPlan, name, 1)[0];
        if (!std::isfinite(value) || value < 0)
            throw InputError(fmt::format("the attribute '{}' of {} is {}", name, kPlan, value));
        return value;
    };
    Result result{problem,
                  readPlan(file, *problem),
                  file.readTextAttribute(kPlan, "algorithm"),
                  static_cast<std::uint64_t>(file.readIntegerAttribute(kPlan, "seed")),
                  number("seconds"),
                  number("min_rate_bps_hz")};
    if (file.hasAttribute(kPlan, "upper_bound_bps_hz"))
        result.upper_bound_bps_hz = number("upper_bound_bps_hz");
    result.bound_is_simple = file.hasAttribute(kPlan, "bound_is_simple") && number("bound_is_simple") != 0;
    if (file.hasAttribute(kPlan, "dense_min_rate_bps_hz"))
        result.dense_min_rate_bps_hz = number("dense_min_rate_bps_hz");
    result.history = readHistory(file);
    result.alternatives = readAlternatives(file, hasData(problem->scenario));
    if (file.has(kFleetSizes)) result.sizing = readSizing(file);
    if (const char* name = jobBoundName(problem->scenario.objective); file.hasAttribute(kPlan, name))
        result.job_bound = number(name);
    if (file.hasAttribute(kPlan, "recipe")) result.recipe = file.readTextAttribute(kPlan, "recipe");
    for (const auto& [path, list] : kNoticeLists) {
        if (!file.has(path)) continue;
        const std::string json = file.readText(path);
        result.*list = namingFile(path, [&] { return parseNotices(json); });
    }
    if (problem->uses_exact_positions)
        adoptHeardLosses(
            *problem, result.plan.paths,
            readLosses(file, kLinkLoss,
                       datasetShape(problem->ugvCount(), problem->uavCount(), problem->slotCount())));
    if (file.has(kUgvLoss) && problem->link_model.sensesCarrier() && problem->uavCount() > 1)
        problem->map.ugv_losses->adopt(readUgvLosses(file, *problem));
    return result;
}

}  // namespace

bool holdsProject(const Hdf5File& file) {
    return file.readTextAttribute("/", "format") == kProjectFormat;
}

Scenario readGroupScenario(const Hdf5File& file) {
    const bool is_project = holdsProject(file);
    requireFormat(file.readTextAttribute("/", "format"), file.readNumbersAttribute("/", "version", 1)[0],
                  is_project ? kProjectFormat : kFormat, is_project ? kProjectVersion : kVersion);
    const std::string json = file.readText("/scenario");
    return namingFile("/scenario", [&] { return parseScenario(json); });
}

ResultFile readResultGroup(const Hdf5File& file, const RadioMap* known_map) {
    Scenario scenario = readGroupScenario(file);
    RadioMap map =
        known_map != nullptr
            ? RadioMap{.grid = known_map->grid, .fields = known_map->fields, .source = known_map->source}
            : readMap(file, scenario);
    const auto problem = std::make_shared<Problem>(std::move(scenario), std::move(map));
    ResultFile contents;
    contents.problem = problem;
    if (!file.has(kPlan)) return contents;
    contents.result = readResult(file, contents.problem);
    problem->resumed = readResumption(file, *problem, contents.result->plan);
    if (file.hasAttribute(kPlan, "delivered_share"))
        contents.delivered_share = file.readNumbersAttribute(kPlan, "delivered_share", 1)[0];
    contents.ugv_positions = readPositions(file, kUgvPositions, problem->ugvCount(), problem->slotCount());
    return contents;
}

void writeGroupScenario(Hdf5File& file, const Scenario& scenario, const char* format, int version) {
    file.write("/scenario", scenarioToJson(scenario, TimedRoutes::AlsoAtConstantSpeed));
    file.writeAttribute("/", "format", format);
    file.writeAttribute("/", "version", std::int64_t{version});
}

void writeWholeMaps(Hdf5File& file, const RadioMap& map) {
    const Grid& grid = map.grid;
    file.createFloats(kLoss, datasetShape(map.ugvCount(), map.slotCount(), grid.nz, grid.ny, grid.nx));
    file.writeAttribute(kLoss, "corner_m", std::array{grid.corner_m.x, grid.corner_m.y, grid.corner_m.z});
    file.writeAttribute(kLoss, "cell_m", grid.cell_m);
    file.writeAttribute(kLoss, "source", map.source);
    for (int n = 0; n < map.ugvCount(); ++n) {
        for (int t = 0; t < map.slotCount(); ++t)
            file.writeSlab(kLoss, datasetShape(n, t), map.wholeField(n, t));
    }
}

ResultGroupWriter::ResultGroupWriter(const Result& result, const StressReport* stress)
    : result_(result), stress_(stress) {
    const Problem& problem = *result.problem;
    if (stress == nullptr && problem.uses_exact_positions)
        heard_ = HeardLosses::of(problem, result.plan.paths, everySender(problem));
    ledger_ = ledgerOf(problem, result.plan);
}

void ResultGroupWriter::write(Hdf5File& file) const {
    const Problem& problem = *result_.problem;
    Table<double> goodput_bps = ledger_.link_rate_bps_hz;
    for (double& rate : goodput_bps.flat()) rate *= problem.scenario.radio.bandwidth_hz;
    writeGroupScenario(file, problem.scenario, kFormat, kVersion);
    writePlan(file, result_);
    writeRadio(file, problem, result_.plan, goodput_bps);
    if (ledger_.delivery) writeDelivery(file, *ledger_.delivery);
    if (stress_ != nullptr) writeStress(file, problem, *stress_);
    if (heard_) writeLinkLosses(file, problem, heard_->table());
}

ResultFile loadResultFile(const std::filesystem::path& path) {
    return namingFile(path, [&] {
        Hdf5File file(path, Hdf5File::Mode::Read);
        if (holdsProject(file)) {
            // This checks the project's version.
            readGroupScenario(file);
            if (file.hasAttribute("/", "run_in_view")) {
                file.enterGroup(groupOfRun(file.readIntegerAttribute("/", "run_in_view")));
            } else if (!file.has(kMapGroup)) {
                throw InputError(
                    "this project has no run in view; ⟦radiowing-cli runs⟧ lists those that it has");
            }
        }
        return readResultGroup(file);
    });
}

ResultFile loadPlannedFile(const std::filesystem::path& path) {
    ResultFile contents = loadResultFile(path);
    if (!contents.result) throw InputError(path.string() + ": this file holds radio maps but no /plan");
    return contents;
}

Scenario loadAnyScenario(const std::filesystem::path& path) {
    if (!isHdf5File(path)) return loadScenario(path);
    return namingFile(path, [&] { return readGroupScenario(Hdf5File(path, Hdf5File::Mode::Read)); });
}

void saveRadioMap(const Scenario& scenario, const RadioMap& map, const std::filesystem::path& path) {
    requireWholeMapsFit(scenario);
    saveHdf5File(path, [&](Hdf5File& file) {
        writeGroupScenario(file, scenario, kFormat, kVersion);
        writeWholeMaps(file, map);
    });
}

void saveResult(const Result& result, const std::filesystem::path& path, const StressReport* stress) {
    const ResultGroupWriter writer(result, stress);
    saveHdf5File(path, [&](Hdf5File& file) {
        writer.write(file);
        if (!result.problem->uses_exact_positions) writeWholeMaps(file, result.problem->map);
    });
}

}  // namespace radiowing
