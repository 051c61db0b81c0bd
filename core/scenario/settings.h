#pragma once

// The scalar parameters of a scenario and their defaults. parameter_table.cpp gives each its key,
// unit, range and help. Defaults are the paper's Table I where it has one.

#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "core/scenario/antenna.h"

namespace radiowing {

enum class Material { Concrete, Brick, Glass, Metal, Wood, MediumDryGround, WetGround, Marble };
inline constexpr std::array<std::string_view, 8> kMaterialNames{
    "concrete", "brick", "glass", "metal", "wood", "medium_dry_ground", "wet_ground", "marble"};

/// What a plan seeks. All but the first are about the UGVs' data; see core/goal/data_objective.h.
enum class ObjectiveKind { MinRate, Data, Delay, Time, Energy };
inline constexpr std::array<std::string_view, 5> kObjectiveNames{"min_rate", "data", "delay", "time",
                                                                 "energy"};

struct Area {
    double x_min = 0;
    double x_max = 240;
    double y_min = 0;
    double y_max = 400;
    bool operator==(const Area&) const = default;
};

/// Whether a flight that needs more than the battery gives is infeasible, or only warned of.
enum class BatteryRule { Auto, Enforce, Warn };
inline constexpr std::array<std::string_view, 3> kBatteryRuleNames{"auto", "enforce", "warn"};

/// How an autopilot's missions keep their UAVs apart.
enum class SeparateBy { Space, Time };
inline constexpr std::array<std::string_view, 2> kSeparateByNames{"space", "time"};

struct FlightSettings {
    double max_speed_mps = 20;
    double max_turn_deg = 40;
    double min_altitude_m = 10;
    double max_altitude_m = 60;
    double min_separation_m = 10;
    double clearance_m = 1;
    std::optional<double> max_climb_mps;
    std::optional<double> max_accel_mps2;
    double battery_wh = 80;
    double battery_reserve_percent = 20;
    BatteryRule battery_rule = BatteryRule::Auto;
    double battery_swap_s = 120;
    bool pilot_sight = false;
    double wind_mps = 0;
    /// Clockwise from north. If it is empty, the wind may come from any side.
    std::optional<double> wind_from_deg{};
    double max_pause_s = 10;
    SeparateBy separate_by = SeparateBy::Space;
    bool operator==(const FlightSettings&) const = default;
};

/// The airframe. Its battery is among the FlightSettings.
struct AircraftSettings {
    /// Without any of these three, the power is that of an ideal machine of 20 N.
    std::optional<double> mass_kg;
    std::optional<double> hover_power_w;
    std::optional<double> hover_time_s;
    std::optional<double> max_airspeed_mps;
    bool operator==(const AircraftSettings&) const = default;
};

enum class Autopilot { Px4, ArduPilot };
inline constexpr std::array<std::string_view, 2> kAutopilotNames{"px4", "ardupilot"};

/// What a plan is made for: a UAV that follows a waypoint in every slot, or an autopilot's missions.
enum class AutopilotKind { None, Px4, ArduPilot };
inline constexpr std::array<std::string_view, 3> kAutopilotKindNames{"none", "px4", "ardupilot"};

/// An empty limit is the autopilot's factory setting.
struct AutopilotSettings {
    AutopilotKind kind = AutopilotKind::None;
    std::optional<double> cruise_mps;
    std::optional<double> max_speed_mps;
    std::optional<double> accel_mps2;
    std::optional<double> jerk_mps3;
    std::optional<double> climb_mps;
    std::optional<double> descent_mps;
    std::optional<double> vertical_accel_mps2;
    std::optional<double> radius_m;
    bool operator==(const AutopilotSettings&) const = default;
};

/// Every cell for every UGV and slot, or only what the planner asks for.
enum class MapExtent { Whole, Needed };
inline constexpr std::array<std::string_view, 2> kMapExtentNames{"whole", "needed"};

/// One row of a radio's table: its goodput from this SINR up to the next row's.
struct RateStep {
    double sinr_db;
    double bps_hz;
    bool operator==(const RateStep&) const = default;
};

/// Who sends in flight: the UGVs that the plan's schedule names, or those that link_policy.h chooses then.
enum class LinkPolicy { Timetable, Need };
inline constexpr std::array<std::string_view, 2> kLinkPolicyNames{"timetable", "need"};
inline std::string_view linkPolicyName(LinkPolicy policy) {
    return kLinkPolicyNames[static_cast<std::size_t>(policy)];
}

inline constexpr double kUsualFadeMarginDb = 3;

struct RadioSettings {
    double frequency_hz = 2.4e9;
    double max_power_w = 0.5;
    double noise_dbm = -120;
    double min_rate_bps_hz = 1;
    std::optional<double> max_rate_bps_hz;
    double cell_m = 5;
    double ugv_antenna_height_m = 1;
    double bandwidth_hz = 1e6;
    AntennaKind ugv_antenna = AntennaKind::Isotropic;
    AntennaKind uav_antenna = AntennaKind::Isotropic;
    MapExtent maps = MapExtent::Whole;
    bool separate_channels = false;
    std::optional<double> max_wait_s;
    /// If this is set, noise_dbm follows it and the bandwidth.
    std::optional<double> noise_figure_db;
    /// In rising order. Without rows, the rate is Shannon's limit.
    std::vector<RateStep> rate_table;
    std::optional<double> carrier_sense_dbm;
    int channels = 1;
    double handover_s = 0;
    bool power_control = true;
    /// Read it by fadeMarginDb().
    std::optional<double> fade_margin_db;
    LinkPolicy link_policy = LinkPolicy::Timetable;
    bool operator==(const RadioSettings&) const = default;
};

/// The transmitter's polarisation. The receiver takes both.
enum class Polarisation { Vertical, Horizontal, Both };
inline constexpr std::array<std::string_view, 3> kPolarisationNames{"vertical", "horizontal", "both"};

/// The traced rays with empirical terms for what they leave out, or the rays alone.
enum class RadioModel { Hybrid, Geometric };
inline constexpr std::array<std::string_view, 2> kRadioModelNames{"hybrid", "geometric"};

inline constexpr int kMostReflections = 3;

struct TracerSettings {
    bool direct = true;
    bool ground_reflection = true;
    bool wall_reflection = true;
    bool roof_reflection = true;
    bool roof_diffraction = true;
    bool corner_diffraction = true;
    int reflection_order = 2;
    Polarisation polarisation = Polarisation::Vertical;
    Material ground_material = Material::MediumDryGround;
    double max_excess_loss_db = 60;
    RadioModel model = RadioModel::Hybrid;
    // The rest are the hybrid model's. docs/radio-model.md gives the evidence for each default.
    double shadow_db = 5.5;
    double shadow_share = 0.2;
    double clutter_scale = 1;
    double offset_db = 0;
    double prune_db = 12;
    bool operator==(const TracerSettings&) const = default;
};

struct JointSettings {
    double effort = 1;
    double bound_effort = 1;
    bool robust = false;
    /// If this is empty, it is 1 with a limit on acceleration or a rate table, and otherwise 0.
    std::optional<double> calm_percent;
    bool operator==(const JointSettings&) const = default;
};

/// How a real flight departs from its plan, as standard deviations.
struct ErrorSettings {
    double position_m = 2;
    double uav_drift_s = 0.3;
    double ugv_drift_s = 0.3;
    /// For links without a line of sight. docs/field.md gives the evidence for the map's three defaults.
    double map_db = 8;
    double map_correlation_m = 50;
    int draws = 1000;
    double map_sight_share = 0.75;
    /// For an autopilot's mission, these replace uav_drift_s. If empty, they are as in that autopilot's logs.
    std::optional<double> start_s{};
    std::optional<double> leg_s{};
    /// In this share of its missions, a UAV is halted once for so long.
    double pause_share = 0.05;
    double pause_s = 10;
    /// These four are about late robots; see core/plan/robot_delays.h.
    double ugv_late_s = 0;
    double ugv_stops_per_min = 0.2;
    double ugv_stop_s = 5;
    bool ugvs_are_rovers = false;

    bool operator==(const ErrorSettings&) const = default;
};

struct ScaSettings {
    int rounds = 5;
    double tolerance = 1e-3;
    int max_iterations = 20;
    double penalty = 0.5;
    double initial_share = 0.1;
    bool rebalance = true;
    double reference_loss_db = 30;
    bool operator==(const ScaSettings&) const = default;
};

/// How a path is changed at random: by bends that span many waypoints, or by noise of its own on each.
enum class Perturbation { Smooth, Independent };
inline constexpr std::array<std::string_view, 2> kPerturbationNames{"smooth", "independent"};

struct SwarmSettings {
    int particles = 100;
    int iterations = 100;
    double inertia = 0.5;
    double cognitive = 2;
    double social = 2;
    double cross_rate = 0.1;
    double mutation_rate = 0.1;
    double mutation_scale = 1;
    double rate_weight = 0.5;
    double speed_weight = 2;
    double turn_weight = 5;
    double collision_weight = 5;
    Perturbation scatter = Perturbation::Smooth;
    Perturbation mutation = Perturbation::Independent;
    int repair_sweeps = 5;
    bool operator==(const SwarmSettings&) const = default;
};

struct GeneticSettings {
    double cross_rate = 0.9;
    double mutation_rate = 0.5;
    double mutation_scale = 0.1;
    bool operator==(const GeneticSettings&) const = default;
};

}  // namespace radiowing
