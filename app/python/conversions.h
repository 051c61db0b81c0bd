#pragma once

// Between the library's values and Python's. Records become dictionaries, from which the typed layer makes
// its own classes. Arrays cross by the buffer protocol, so that the module works with every version of NumPy.

#include <pybind11/functional.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "radiowing/radiowing.h"

namespace radiowing::python {

namespace py = pybind11;
using namespace py::literals;

/// Messages quote the user's files, which need not be UTF-8.
inline py::str textOf(const std::string& bytes) {
    return py::bytes(bytes).attr("decode")("utf-8", "replace");
}

inline py::tuple textsOf(const std::vector<std::string>& lines) {
    py::list texts;
    for (const std::string& line : lines) texts.append(textOf(line));
    return {texts};
}

/// Lets NumPy use the array's memory without a copy.
template <class Value>
void bindArray(py::module_& module, const char* name) {
    py::class_<DenseArray<Value>>(module, name, py::buffer_protocol())
        .def_buffer([](DenseArray<Value>& array) {
            const std::vector<py::ssize_t> shape(array.shape.begin(), array.shape.end());
            std::vector<py::ssize_t> strides(shape.size(), sizeof(Value));
            for (std::size_t axis = shape.size(); axis > 1; --axis)
                strides[axis - 2] = strides[axis - 1] * shape[axis - 1];
            return py::buffer_info(array.values.data(), shape, strides);
        });
}

/// A copy, so that the caller may change its array while the library works.
template <class Value>
DenseArray<Value> arrayFrom(const py::buffer& buffer) {
    const py::buffer_info info = buffer.request();
    if (info.format != py::format_descriptor<Value>::format() || PyBuffer_IsContiguous(info.view(), 'C') == 0)
        throw py::type_error("the array must be contiguous, with entries of type " +
                             py::format_descriptor<Value>::format());
    const auto* first = static_cast<const Value*>(info.ptr);
    return {.shape = {info.shape.begin(), info.shape.end()}, .values = {first, first + info.size}};
}

inline py::dict recordOf(const RuleMargin& margin) {
    return py::dict("rule"_a = margin.rule, "vehicle"_a = textOf(margin.vehicle), "slot"_a = margin.slot,
                    "margin"_a = margin.margin, "unit"_a = margin.unit, "message"_a = textOf(margin.message));
}

inline py::dict recordOf(const ParameterInfo& info) {
    return py::dict("key"_a = info.key, "kind"_a = info.kind, "default"_a = info.default_value,
                    "unit"_a = info.unit, "min"_a = info.min, "max"_a = info.max,
                    "choices"_a = textsOf(info.choices), "help"_a = info.help);
}

inline py::dict recordOf(const StressSummary::Percentiles& spread) {
    return py::dict("least"_a = spread.least, "p5"_a = spread.p5, "median"_a = spread.median,
                    "p95"_a = spread.p95);
}

inline py::dict recordOf(const StressSummary::Weakness& slot) {
    return py::dict("uav"_a = slot.uav, "slot"_a = slot.slot, "outage_share"_a = slot.outage_share,
                    "collision_share"_a = slot.collision_share, "rate_loss_share"_a = slot.rate_loss_share);
}

inline py::dict recordOf(const DeliveryFigures& figures) {
    return py::dict("delivered_share"_a = figures.delivered_share, "mean_wait_s"_a = figures.mean_wait_s,
                    "finish_s"_a = figures.finish_s, "job_energy_wh"_a = figures.job_energy_wh);
}

inline py::dict recordOf(const std::map<std::string, AlternativeFigures>& alternatives) {
    py::dict by_name;
    for (const auto& [name, figures] : alternatives) {
        py::object delivery = py::none();
        if (figures.delivery) delivery = recordOf(*figures.delivery);
        by_name[name.c_str()] =
            py::dict("min_rate_bps_hz"_a = figures.min_rate_bps_hz, "delivery"_a = delivery);
    }
    return by_name;
}

inline py::dict recordOf(const DeliverySummary::Miss& miss) {
    return py::dict("ugv"_a = textOf(miss.ugv), "mbit"_a = miss.mbit, "first_drop_s"_a = miss.first_drop_s,
                    "cause"_a = miss.cause);
}

inline py::dict recordOf(const DeliverySummary::FleetTrial& trial) {
    return py::dict("uavs"_a = trial.uavs, "delivered_share"_a = trial.delivered_share,
                    "expected_delivered_share"_a = trial.expected_delivered_share,
                    "p5_delivered_share"_a = trial.p5_delivered_share);
}

inline py::dict recordOf(const DeliverySpread& spread) {
    py::list ugvs;
    for (const DeliverySpread& ugv : spread.ugvs) ugvs.append(recordOf(ugv));
    return py::dict("expected_delivered_share"_a = spread.expected_delivered_share,
                    "delivered_share"_a = recordOf(spread.delivered_share),
                    "mean_wait_s"_a = recordOf(spread.mean_wait_s), "ugvs"_a = ugvs);
}

inline py::dict recordOf(const ReviewSummary::Vehicle& vehicle) {
    return py::dict("name"_a = textOf(vehicle.name), "final_late_s"_a = vehicle.final_late_s,
                    "worst_late_s"_a = vehicle.worst_late_s, "mean_off_plan_m"_a = vehicle.mean_off_plan_m,
                    "most_off_path_m"_a = vehicle.most_off_path_m);
}

inline py::dict recordOf(const ReviewSummary::Outcome& outcome) {
    return py::dict("flown"_a = outcome.flown, "unhindered"_a = outcome.unhindered,
                    "lost_to_uavs"_a = outcome.lost_to_uavs, "lost_to_ugvs"_a = outcome.lost_to_ugvs);
}

template <class Value>
py::list recordsOf(const std::vector<Value>& values) {
    py::list records;
    for (const Value& value : values) records.append(recordOf(value));
    return records;
}

inline py::dict recordOf(const StressSummary& summary) {
    py::object uav_distance_m = py::none();
    if (summary.uav_distance_m) uav_distance_m = recordOf(*summary.uav_distance_m);
    return py::dict(
        "flights"_a = summary.flights, "flown_as"_a = summary.flown_as,
        "exact_min_rate_bps_hz"_a = summary.exact_min_rate_bps_hz,
        "expected_min_rate_bps_hz"_a = summary.expected_min_rate_bps_hz,
        "min_rate_bps_hz"_a = recordOf(summary.min_rate_bps_hz),
        "obstacle_distance_m"_a = recordOf(summary.obstacle_distance_m), "uav_distance_m"_a = uav_distance_m,
        "outage_share"_a = summary.outage_share, "collision_share"_a = summary.collision_share,
        "fragile_slots"_a = recordsOf(summary.fragile_slots), "notices"_a = textsOf(summary.notices));
}

inline py::dict recordOf(DeliverySummary summary) {
    return py::dict(**recordOf(summary.figures), "headline"_a = textOf(summary.headline),
                    "upper_bound_share"_a = summary.upper_bound_share,
                    "lower_bound_finish_s"_a = summary.lower_bound_finish_s,
                    "ugv_delivered_share"_a = std::move(summary.ugv_delivered_share),
                    "ugv_mean_wait_s"_a = std::move(summary.ugv_mean_wait_s),
                    "ugv_longest_wait_s"_a = std::move(summary.ugv_longest_wait_s),
                    "backlog_mbit"_a = std::move(summary.backlog_mbit),
                    "delivered_mbit"_a = std::move(summary.delivered_mbit),
                    "missed"_a = recordsOf(summary.missed), "fleet_sizes"_a = recordsOf(summary.fleet_sizes));
}

inline py::dict recordOf(const std::map<std::string, PolicyFigures>& policies) {
    py::dict by_name;
    for (const auto& [name, figures] : policies)
        by_name[name.c_str()] = py::dict("expected_min_rate_bps_hz"_a = figures.expected_min_rate_bps_hz,
                                         "p5_min_rate_bps_hz"_a = figures.p5_min_rate_bps_hz,
                                         "expected_delivered_share"_a = figures.expected_delivered_share,
                                         "p5_delivered_share"_a = figures.p5_delivered_share);
    return by_name;
}

inline py::dict recordOf(const ReviewSummary& summary) {
    py::object delivered_share = py::none();
    if (summary.delivered_share) delivered_share = recordOf(*summary.delivered_share);
    return py::dict(
        "min_rate_bps_hz"_a = recordOf(summary.min_rate_bps_hz), "delivered_share"_a = delivered_share,
        "ugv_delivered_share"_a = py::tuple(py::cast(summary.ugv_delivered_share)),
        "uavs"_a = recordsOf(summary.uavs), "ugvs"_a = recordsOf(summary.ugvs),
        "obstacle_distance_m"_a = summary.obstacle_distance_m, "uav_distance_m"_a = summary.uav_distance_m,
        "plan_start"_a = summary.plan_start, "notices"_a = textsOf(summary.notices));
}

inline py::dict recordOf(SafetySummary summary) {
    return py::dict("return_altitude_m"_a = std::move(summary.return_altitude_m),
                    "too_late_s"_a = summary.too_late_s, "notices"_a = textsOf(summary.notices));
}

inline py::dict recordOf(const MapGrid& grid) {
    return py::dict("corner_m"_a = py::tuple(py::cast(grid.corner_m)), "cell_m"_a = grid.cell_m,
                    "cell_counts"_a = py::tuple(py::cast(grid.cell_counts)));
}

inline py::dict recordOf(PathLosses losses) {
    return py::dict("loss_db"_a = std::move(losses.loss_db),
                    "line_of_sight"_a = std::move(losses.line_of_sight),
                    "notices"_a = textsOf(losses.notices));
}

inline py::dict recordOf(const ExportedFiles& exported) {
    py::list paths;
    for (const std::string& path : exported.paths) paths.append(py::bytes(path));
    return py::dict("paths"_a = paths, "notices"_a = textsOf(exported.notices));
}

}  // namespace radiowing::python
