#include "core/io/resumption_file.h"

#include <fmt/core.h>

#include "core/base/error.h"

namespace radiowing {
namespace {

constexpr const char* kResumed = "/plan/resumed";
constexpr const char* kUavStates = "/plan/resumed/uav_state";
constexpr const char* kUgvStates = "/plan/resumed/ugv_state";
constexpr const char* kCarryingOn = "/plan/resumed/carrying_on_m";
constexpr const char* kPastRates = "/plan/resumed/link_rate_bps_hz";
constexpr const char* kPastSent = "/plan/resumed/link_sent_mbit";
constexpr int kUavStateColumns = 9;
constexpr int kUgvStateColumns = 6;

Table<double> readTable(const Hdf5File& file, const char* path, const Hdf5File::Shape& shape, double least) {
    constexpr double kLargest = 1e18;
    const std::vector<double> values = file.readNumbers(path, shape);
    const auto columns = static_cast<int>(shape.back());
    Table<double> table(countOf(values) / columns, columns);
    std::ranges::transform(values, table.flat().begin(), [&](double value) {
        if (value >= least && value <= kLargest) return value;
        throw InputError(fmt::format("{} holds the impossible value {}", path, value));
    });
    return table;
}

}  // namespace

bool isResumed(const Hdf5File& file) {
    return file.has(kResumed);
}

void writeResumption(Hdf5File& file, const Resumption& resumed) {
    const State& state = resumed.state;
    std::vector<double> rows;
    for (const State::OfUav& uav : state.uavs) {
        const Vec3 position = uav.position.value();
        rows.insert(rows.end(),
                    {position.x, position.y, position.z, uav.velocity_mps.x, uav.velocity_mps.y,
                     uav.velocity_mps.z, uav.energy_wh, uav.extra_wh, uav.is_withdrawn ? 1.0 : 0.0});
    }
    file.write(kUavStates, datasetShape(countOf(state.uavs), kUavStateColumns), rows);
    file.writeAttribute(kUavStates, "columns",
                        "x_m,y_m,z_m,vx_mps,vy_mps,vz_mps,energy_wh,extra_wh,is_withdrawn");
    rows.clear();
    for (const State::OfUgv& ugv : state.ugvs)
        rows.insert(rows.end(),
                    {ugv.rate_bps_hz, 1.0 * ugv.slots_since_link, ugv.backlog.gone_mbit,
                     ugv.backlog.delivered_mbit, ugv.backlog.spared_mbit_slots, 1.0 * ugv.backlog.last_slot});
    file.write(kUgvStates, datasetShape(countOf(state.ugvs), kUgvStateColumns), rows);
    file.writeAttribute(kUgvStates, "columns",
                        "rate_bps_hz,slots_since_link,gone_mbit,delivered_mbit,spared_mbit_slots,last_slot");
    rows.clear();
    const Paths& paths = resumed.carrying_on.paths;
    for (const Vec3 point : paths.flat()) rows.insert(rows.end(), {point.x, point.y, point.z});
    file.write(kCarryingOn, datasetShape(paths.rows(), paths.columns(), 3), rows);
    file.write(kPastRates, datasetShape(paths.rows(), paths.columns()), resumed.link_rate_bps_hz.flat());
    if (!resumed.sent_mbit.empty())
        file.write(kPastSent, datasetShape(paths.rows(), paths.columns()), resumed.sent_mbit.flat());
    file.writeAttribute(kResumed, "slot", std::int64_t{state.slot});
}

std::shared_ptr<const Resumption> readResumption(const Hdf5File& file, const Problem& problem,
                                                 const Plan& plan) {
    if (!isResumed(file)) return nullptr;
    const int slots = problem.slotCount();
    const std::int64_t slot = file.readIntegerAttribute(kResumed, "slot");
    if (slot < 0 || slot >= slots - 1)
        throw InputError(fmt::format("the attribute 'slot' of {} is {}, but must be from 0 to {}", kResumed,
                                     slot, slots - 2));
    const Hdf5File::Shape of_links = datasetShape(problem.uavCount(), slots);
    Resumption resumed{.state = {.slot = static_cast<int>(slot)},
                       .carrying_on = {.paths = plan.paths,
                                       .schedule = plan.schedule,
                                       .power_w = plan.power_w,
                                       .channels = plan.channels},
                       .link_rate_bps_hz = readTable(file, kPastRates, of_links, 0),
                       .sent_mbit = problem.data_sources.empty() ? Table<double>()
                                                                 : readTable(file, kPastSent, of_links, 0)};
    constexpr double kLeast = -1e9;
    const Table<double> points =
        readTable(file, kCarryingOn, datasetShape(problem.uavCount(), slots, 3), kLeast);
    for (int i = 0; i < points.rows(); ++i)
        resumed.carrying_on.paths.flat()[i] = {points(i, 0), points(i, 1), points(i, 2)};

    State& state = resumed.state;
    const Table<double> uavs =
        readTable(file, kUavStates, datasetShape(problem.uavCount(), kUavStateColumns), kLeast);
    for (int m = 0; m < uavs.rows(); ++m) {
        const std::span<const double> row = uavs.row(m);
        state.uavs.push_back({.position = Vec3{row[0], row[1], row[2]},
                              .velocity_mps = {row[3], row[4], row[5]},
                              .energy_wh = row[6],
                              .extra_wh = row[7],
                              .is_withdrawn = row[8] != 0});
        for (int t = state.slot - 1; t >= std::max(state.slot - problem.handover.reachSlots(), 0); --t)
            state.uavs.back().recent_ugvs.push_back(plan.schedule(m, t));
        for (int t = 0; t < slots; ++t) {
            if (resumed.link_rate_bps_hz(m, t) > 0 && (t >= state.slot || plan.schedule(m, t) == kIdle))
                throw InputError(fmt::format(
                    "{} has a rate for UAV {} in slot {}, where there is no past link", kPastRates, m, t));
        }
    }
    const Table<double> ugvs =
        readTable(file, kUgvStates, datasetShape(problem.ugvCount(), kUgvStateColumns), -1);
    const auto asSlots = [&](double count) { return static_cast<int>(std::min<double>(count, state.slot)); };
    for (int n = 0; n < ugvs.rows(); ++n) {
        const std::span<const double> row = ugvs.row(n);
        state.ugvs.push_back({.rate_bps_hz = row[0],
                              .slots_since_link = asSlots(row[1]),
                              .backlog = {.gone_mbit = row[2],
                                          .delivered_mbit = row[3],
                                          .spared_mbit_slots = row[4],
                                          .last_slot = asSlots(row[5])}});
    }
    return std::make_shared<const Resumption>(std::move(resumed));
}

}  // namespace radiowing
