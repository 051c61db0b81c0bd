// radiowing._core: radiowing/radiowing.h, call for call. It is private; users get the typed layer around it.

#include "app/python/conversions.h"

namespace radiowing::python {
namespace {

/// Marks a call during which other Python threads may run.
constexpr py::call_guard<py::gil_scoped_release> kWithoutGil;

template <class Work>
auto withoutGil(Work work) {
    const py::gil_scoped_release released;
    return work();
}

void raiseAs(const char* class_name, const std::exception& error) {
    const py::object type = py::module_::import("radiowing._errors").attr(class_name);
    PyErr_SetObject(type.ptr(), textOf(error.what()).ptr());
}

/// Whatever else is thrown gets pybind11's own translation, such as IndexError for std::out_of_range.
void translateException(std::exception_ptr thrown) {
    try {
        std::rethrow_exception(std::move(thrown));
    } catch (const py::builtin_exception&) {
        throw;
    } catch (const NoFeasiblePlan& error) {
        raiseAs("NoFeasiblePlan", error);
    } catch (const CallCancelled& error) {
        raiseAs("CallCancelled", error);
    } catch (const std::runtime_error& error) {
        raiseAs("InputError", error);
    }
}

void bindPlan(py::class_<MissionPlan>& type) {
    type.def_static("load", &MissionPlan::load, kWithoutGil)
        .def_static(
            "load_runs",
            [](const std::string& path) {
                std::vector<std::tuple<int, std::string, bool, bool, MissionPlan>> runs;
                for (const ProjectRun& run : MissionPlan::loadRuns(path))
                    runs.emplace_back(run.number, run.name, run.was_stopped, run.is_in_view, run.plan);
                return runs;
            },
            kWithoutGil)
        .def("save", &MissionPlan::save, kWithoutGil)
        .def("cancellable_by", &MissionPlan::cancellableBy)
        .def("mission", &MissionPlan::mission)
        .def("algorithm", [](const MissionPlan& plan) { return textOf(plan.algorithm()); })
        .def("recipe", [](const MissionPlan& plan) { return textOf(plan.recipe()); })
        .def("seconds", &MissionPlan::seconds)
        .def("stopped_early", &MissionPlan::stoppedEarly)
        .def("notices", [](const MissionPlan& plan) { return textsOf(plan.notices()); })
        .def("alternatives", [](const MissionPlan& plan) { return recordOf(plan.alternatives()); })
        .def("advice", [](const MissionPlan& plan) { return textsOf(plan.advice()); })
        .def("min_rate_bps_hz", &MissionPlan::minRateBpsHz)
        .def("upper_bound_bps_hz", &MissionPlan::upperBoundBpsHz)
        .def("gap_percent", &MissionPlan::gapPercent)
        .def("bound_is_simple", &MissionPlan::boundIsSimple)
        .def("is_feasible", &MissionPlan::isFeasible)
        .def("violations", [](const MissionPlan& plan) { return recordsOf(plan.violations()); })
        .def("tightest_margins", [](const MissionPlan& plan) { return recordsOf(plan.tightestMargins()); })
        .def("uav_position_m", [](const MissionPlan& plan) { return plan.arrays().uav_position_m; })
        .def("schedule", [](const MissionPlan& plan) { return plan.arrays().schedule; })
        .def("power_w", [](const MissionPlan& plan) { return plan.arrays().power_w; })
        .def("link_rate_bps_hz", &MissionPlan::linkRatesBpsHz)
        .def("ugv_rate_bps_hz", &MissionPlan::ugvRatesBpsHz)
        .def("channel", &MissionPlan::channels)
        .def("mbps_per_bps_hz", &MissionPlan::mbpsPerBpsHz)
        .def("has_real_radio", &MissionPlan::hasRealRadio)
        .def("ugv_capacity_mb", &MissionPlan::ugvCapacitiesMb)
        .def("mission_energy_wh", &MissionPlan::missionEnergyWh);

    type.def("stress_test", [](const MissionPlan& plan, std::uint64_t seed, const std::string& autopilot,
                               const NamedValues& parameters) {
        const StressRequest request{.seed = seed, .autopilot = autopilot, .parameters = parameters};
        return recordOf(withoutGil([&] { return plan.stressTest(request); }));
    });
    type.def("safety",
             [](const MissionPlan& plan) { return recordOf(withoutGil([&] { return plan.safety(); })); });
    type.def("sorties", [](const MissionPlan& plan) {
        py::list sorties;
        for (const SortieSummary& sortie : plan.sorties())
            sorties.append(py::make_tuple(sortie.uav, sortie.take_off_s, sortie.landed_s, sortie.energy_wh));
        return sorties;
    });
    type.def("delivery", [](const MissionPlan& plan) -> std::optional<py::dict> {
        std::optional<DeliverySummary> summary = withoutGil([&] { return plan.delivery(); });
        return summary ? std::optional(recordOf(std::move(*summary))) : std::nullopt;
    });
    type.def("stress_delivery",
             [](const MissionPlan& plan, std::uint64_t seed, const std::string& autopilot,
                const NamedValues& parameters) -> std::optional<py::dict> {
                 const StressRequest request{.seed = seed, .autopilot = autopilot, .parameters = parameters};
                 const std::optional<DeliverySpread> spread =
                     withoutGil([&] { return plan.stressDelivery(request); });
                 return spread ? std::optional(recordOf(*spread)) : std::nullopt;
             });
    type.def("export_files",
             [](const MissionPlan& plan, const std::string& path, const std::string& content,
                const std::string& autopilot, const std::string& start_time, std::optional<double> rate_hz,
                const NamedValues& parameters, const NamedValues& drawing) {
                 const ExportRequest request{.content = content,
                                             .autopilot = autopilot,
                                             .start_time = start_time,
                                             .rate_hz = rate_hz,
                                             .parameters = parameters,
                                             .drawing = drawing};
                 return recordOf(withoutGil([&] { return plan.exportFiles(path, request); }));
             });
    type.def("open_in_window", [](const MissionPlan& plan, const std::string& path) {
        return py::bytes(withoutGil([&] { return plan.openInWindow(path); }));
    });
}

// The members of ReplanRequest::UavState and UgvState, and of UgvDrive, in their order.
using Triple = std::optional<std::array<double, 3>>;
using UavTuple = std::tuple<Triple, Triple, std::optional<double>, bool>;
using UgvTuple = std::tuple<std::optional<double>, std::optional<double>, double, std::optional<double>>;
using DriveTuple = std::array<double, 4>;

void bindPlanExplanation(py::class_<MissionPlan>& type) {
    type.def("explain", [](const MissionPlan& plan, int uav, int slot) {
        MomentExplanation moment = withoutGil([&] { return plan.explain(uav, slot); });
        py::list senders;
        for (const SenderFigures& sender : moment.senders)
            senders.append(py::make_tuple(sender.ugv, sender.power_dbm, sender.loss_db, sender.takes_turns));
        return py::make_tuple(senders, moment.sinr_db, moment.rate_bps_hz, moment.binding_rules,
                              std::move(moment.place_gain), moment.gain_in, moment.gain_unit, moment.report);
    });
}

void bindPlanInFlight(py::class_<MissionPlan>& type) {
    using Texts = std::vector<std::string>;
    type.def("resumed_at_s", &MissionPlan::resumedAtS);
    type.def("stress_policies", [](const MissionPlan& plan, std::uint64_t seed, const std::string& autopilot,
                                   const NamedValues& parameters) {
        const StressRequest request{.seed = seed, .autopilot = autopilot, .parameters = parameters};
        return recordOf(withoutGil([&] { return plan.stressPolicies(request); }));
    });
    type.def("review", [](const MissionPlan& plan, const Texts& paths, const Texts& starts,
                          const NamedValues& parameters) {
        return recordOf(
            withoutGil([&] { return plan.review({.paths = paths, .plan_starts = starts}, parameters); }));
    });
    type.def("replan", [](const MissionPlan& plan, std::optional<double> at_s, const Texts& paths,
                          const Texts& starts, const std::map<std::string, UavTuple>& uavs,
                          const std::map<std::string, UgvTuple>& ugvs,
                          const decltype(ReplanRequest::no_fly_zones)& zones, std::uint64_t seed, int threads,
                          std::optional<double> time_limit_s) {
        ReplanRequest request{.at_s = at_s,
                              .logs = {.paths = paths, .plan_starts = starts},
                              .no_fly_zones = zones,
                              .seed = seed,
                              .threads = threads,
                              .time_limit_s = time_limit_s};
        for (const auto& [name, state] : uavs) {
            const auto& [position_m, velocity_mps, battery_used_wh, is_withdrawn] = state;
            request.uavs[name] = {.position_m = position_m,
                                  .velocity_mps = velocity_mps,
                                  .battery_used_wh = battery_used_wh,
                                  .is_withdrawn = is_withdrawn};
        }
        for (const auto& [name, state] : ugvs) {
            const auto& [late_s, driven_m, hold_s, backlog_mbit] = state;
            request.ugvs[name] = {
                .late_s = late_s, .driven_m = driven_m, .hold_s = hold_s, .backlog_mbit = backlog_mbit};
        }
        return withoutGil([&] { return plan.replan(request); });
    });
}

void bindMissionDrives(py::class_<Mission>& type) {
    type.def("place_fleet", &Mission::placeFleetWithDrive, kWithoutGil);
    type.def("set_named_drive", [](Mission& mission, const std::string& name, const std::string& ugv) {
        mission.setDrive(Mission::driveNamed(name), ugv);
    });
    type.def("set_drive", [](Mission& mission, const DriveTuple& limits, const std::string& ugv) {
        const auto [accel_mps2, corner_speed_mps, turn_radius_m, start_delay_s] = limits;
        mission.setDrive(UgvDrive{.accel_mps2 = accel_mps2,
                                  .corner_speed_mps = corner_speed_mps,
                                  .turn_radius_m = turn_radius_m,
                                  .start_delay_s = start_delay_s},
                         ugv);
    });
}

/// The members of UgvData, in their order.
using DataTuple = std::tuple<double, double, std::optional<double>, double>;

UgvData ugvDataOf(const DataTuple& data) {
    const auto& [stored_mbit, stream_mbps, deadline_s, weight] = data;
    return {
        .stored_mbit = stored_mbit, .stream_mbps = stream_mbps, .deadline_s = deadline_s, .weight = weight};
}

void bindMissionEditing(py::class_<Mission>& type) {
    type.def_static("load", &Mission::load, kWithoutGil)
        .def_static("from_json", &Mission::fromJson, kWithoutGil)
        .def_static("import_site", &Mission::importSite, kWithoutGil)
        .def_static(
            "download_site",
            [](const CancelToken& token, const std::string& place,
               const std::optional<std::array<double, 2>>& size_m, int match, bool with_terrain, bool refresh,
               double timeout_s, const NamedValues& urls, const NamedValues& options) {
                return Mission::downloadSite(
                    {place, size_m, match, with_terrain, refresh, timeout_s, urls, options}, token);
            },
            kWithoutGil)
        .def_static("parameter_infos", [] { return recordsOf(Mission::parameterInfos()); })
        .def("to_json", &Mission::toJson, kWithoutGil)
        .def("save", &Mission::save, kWithoutGil)
        .def("crop", &Mission::crop, kWithoutGil)
        .def("crop_degrees", &Mission::cropDegrees, kWithoutGil)
        .def("add_terrain", &Mission::addTerrain, kWithoutGil)
        .def("add_trees", &Mission::addTrees, kWithoutGil)
        .def("add_picture", &Mission::addPicture, kWithoutGil)
        .def("add_routes", &Mission::addRoutes, kWithoutGil)
        .def("add_sensor", [](Mission& mission, const std::string& name, double x_m, double y_m,
                              const DataTuple& data) { mission.addSensor(name, x_m, y_m, ugvDataOf(data)); })
        .def("set_data", [](Mission& mission, const std::string& ugv,
                            const DataTuple& data) { mission.setData(ugv, ugvDataOf(data)); })
        .def("place_pads", &Mission::placePads, kWithoutGil)
        .def("use_radio_map", &Mission::useRadioMap, kWithoutGil)
        .def("notices", [](const Mission& mission) { return textsOf(mission.notices()); })
        .def("set", &Mission::set)
        .def("get", &Mission::get)
        .def("apply_preset", &Mission::applyPreset)
        .def_static("radios", &Mission::radios)
        .def("use_radio", &Mission::useRadio)
        .def("use_rate_table", &Mission::useRateTable, kWithoutGil)
        .def("fit_rate_table", &Mission::fitRateTable, kWithoutGil)
        .def("copy", [](const Mission& mission) { return mission; })
        .def("cancellable_by", &Mission::cancellableBy)
        .def("uav_names", [](const Mission& mission) { return textsOf(mission.uavNames()); })
        .def("ugv_names", [](const Mission& mission) { return textsOf(mission.ugvNames()); })
        .def("uav_ends_m", &Mission::uavEndsM)
        .def("ugv_position_m", &Mission::ugvPositionsM);
}

void bindMissionRadio(py::class_<Mission>& type) {
    type.def("map_grid", [](const Mission& mission) { return recordOf(mission.mapGrid()); });
    type.def("radio_maps", [](const Mission& mission) {
        return recordOf(withoutGil([&] { return mission.radioMaps(); }));
    });
    type.def("radio_map", [](const Mission& mission, int ugv, int slot) {
        return recordOf(withoutGil([&] { return mission.radioMap(ugv, slot); }));
    });
    type.def("link_losses", [](const Mission& mission, const py::buffer& uav_position_m) {
        const DenseArray<double> paths = arrayFrom<double>(uav_position_m);
        return recordOf(withoutGil([&] { return mission.linkLosses(paths); }));
    });
    type.def("probe",
             [](const Mission& mission, const py::buffer& transmitters_m, const py::buffer& receivers_m) {
                 const DenseArray<double> transmitters = arrayFrom<double>(transmitters_m);
                 const DenseArray<double> receivers = arrayFrom<double>(receivers_m);
                 return recordOf(withoutGil([&] { return mission.probe(transmitters, receivers); }));
             });
}

void bindMissionPlanning(py::class_<Mission>& type) {
    type.def("pinned_to", [](const Mission& mission,
                             const std::vector<std::tuple<int, int, double, double, double>>& given) {
        std::vector<PinnedWaypoint> pins;
        pins.reserve(given.size());
        for (const auto& [uav, slot, x_m, y_m, z_m] : given) pins.push_back({uav, slot, x_m, y_m, z_m});
        return mission.pinnedTo(pins);
    });
    type.def("plan",
             [](const Mission& mission, const std::string& algorithm, std::uint64_t seed, int threads,
                std::optional<double> time_limit_s, const std::string& radio_map,
                const std::function<bool(double)>& on_progress, const std::optional<MissionPlan>& previous) {
                 const PlanRequest request{.algorithm = algorithm,
                                           .seed = seed,
                                           .threads = threads,
                                           .time_limit_s = time_limit_s,
                                           .radio_map = radio_map,
                                           .on_progress = on_progress};
                 return withoutGil(
                     [&] { return previous ? mission.planFrom(*previous, request) : mission.plan(request); });
             });
    type.def("size_fleet", [](const Mission& mission, double share, int most_uavs, std::uint64_t seed,
                              int threads, std::optional<double> time_limit_s) {
        const SizeRequest request{.share = share,
                                  .most_uavs = most_uavs,
                                  .seed = seed,
                                  .threads = threads,
                                  .time_limit_s = time_limit_s};
        return withoutGil([&] { return mission.sizeFleet(request); });
    });
    type.def("judge", [](const Mission& mission, const py::buffer& uav_position_m, const py::buffer& schedule,
                         const py::buffer& power_w, const std::optional<py::buffer>& channel,
                         const std::string& name, bool with_bound, int threads) {
        const PlanArrays arrays{.uav_position_m = arrayFrom<double>(uav_position_m),
                                .schedule = arrayFrom<int>(schedule),
                                .power_w = arrayFrom<double>(power_w)};
        const JudgeRequest request{.name = name, .with_bound = with_bound, .threads = threads};
        const DenseArray<int> channels = channel ? arrayFrom<int>(*channel) : DenseArray<int>();
        return withoutGil([&] { return mission.judgeOnChannels(arrays, channels, request); });
    });
}

}  // namespace
}  // namespace radiowing::python

PYBIND11_MODULE(_core, module) {
    using namespace radiowing;
    using namespace radiowing::python;

    module.attr("VERSION") = RADIOWING_VERSION;
    py::register_local_exception_translator(translateException);
    bindArray<double>(module, "DoubleArray");
    bindArray<float>(module, "FloatArray");
    bindArray<int>(module, "IntArray");
    bindArray<std::uint8_t>(module, "ByteArray");
    py::class_<CancelToken>(module, "CancelToken").def(py::init<>()).def("cancel", &CancelToken::cancel);

    py::class_<Mission> mission(module, "Mission");
    py::class_<MissionPlan> plan(module, "MissionPlan");
    bindMissionEditing(mission);
    bindMissionRadio(mission);
    bindMissionPlanning(mission);
    bindMissionDrives(mission);
    bindPlan(plan);
    bindPlanExplanation(plan);
    bindPlanInFlight(plan);
}
