#pragma once

// Radiowing's tracer, planners and evaluator for other programs.
//
// Lengths are in metres, with x east, y north and z up. Indices start at 0. The shapes of arrays use M for
// the number of UAVs, N for the UGVs and T for the time slots. Bad input throws std::runtime_error, whose
// message names the cause. Any number of threads may call the const functions of one object.
//
// A "notice" is a sentence for the user. One that needs attention begins with "Warning: " or "Guess: ".

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#pragma GCC visibility push(default)

namespace radiowing {

/// The mission is sound, but no plan for it was found.
class NoFeasiblePlan : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A call was cancelled before it had an answer.
class CallCancelled : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Ends long calls from another thread; see Mission::cancellableBy(). Copies share their state.
class CancelToken {
public:
    CancelToken();
    void cancel() const;

private:
    friend class Mission;
    friend class MissionPlan;
    struct Contents;
    std::shared_ptr<Contents> contents_;
};

/// An array of any number of dimensions. The last index runs fastest, as in C and NumPy.
template <class Value>
struct DenseArray {
    std::vector<std::size_t> shape{};
    std::vector<Value> values{};
};

/// Names and values, both as the command line spells them, but without the dashes before a name.
using NamedValues = std::map<std::string, std::string>;

/// All that a planner decides.
struct PlanArrays {
    /// [M, T, 3].
    DenseArray<double> uav_position_m{};
    /// [M, T]: the UGV that each UAV serves, or -1.
    DenseArray<int> schedule{};
    /// [N, T]. A UGV transmits only in the slots in which it is served.
    DenseArray<double> power_w{};
};

/// By how much one vehicle keeps one rule in one slot, or on the leg that starts there.
struct RuleMargin {
    /// Such as "speed" or "clearance".
    std::string rule{};
    std::string vehicle{};
    int slot = 0;
    /// Negative if the rule is broken.
    double margin = 0;
    std::string unit{};
    /// What is wrong, as a sentence; empty if the rule is kept.
    std::string message{};
};

struct StressRequest {
    std::uint64_t seed = 1;
    /// "px4" or "ardupilot" tests the missions that would be exported for that autopilot.
    std::string autopilot{};
    /// Any of the errors.* parameters, the wind, and radio.link_policy.
    NamedValues parameters{};
};

/// The outcome of flying a plan many times, with random errors of position, timing and map.
struct StressSummary {
    /// How one quantity varies over all flights.
    struct Percentiles {
        double least = 0;
        double p5 = 0;
        double median = 0;
        double p95 = 0;
    };
    /// A slot in which a UAV's link or flight often goes wrong.
    struct Weakness {
        int uav = 0;
        int slot = 0;
        double outage_share = 0;
        double collision_share = 0;
        double rate_loss_share = 0;
    };

    int flights = 0;
    /// "trajectory", or the name of the autopilot.
    std::string flown_as{};
    /// The min rate without errors, traced at the exact waypoints in place of their cells.
    double exact_min_rate_bps_hz = 0;
    /// The mean of the flights' min rates.
    double expected_min_rate_bps_hz = 0;
    Percentiles min_rate_bps_hz{};
    /// The closest approach in each flight. There is none between UAVs if there is only one.
    Percentiles obstacle_distance_m{};
    std::optional<Percentiles> uav_distance_m{};
    /// The share of all links' time in which the rate is below the minimum rate.
    double outage_share = 0;
    /// The share of the flights that hit an obstacle.
    double collision_share = 0;
    std::vector<Weakness> fragile_slots{};
    std::vector<std::string> notices{};
};

/// The data that a UGV holds and makes.
struct UgvData {
    double stored_mbit = 0;
    double stream_mbps = 0;
    /// Data that is older than this is dropped.
    std::optional<double> deadline_s{};
    /// What one of its bits counts for.
    double weight = 1;
};

/// What a plan, or a simple alternative to it, does with all the data.
struct DeliveryFigures {
    double delivered_share = 0;
    double mean_wait_s = 0;
    /// Nothing if any data is missed.
    std::optional<double> finish_s{};
    /// Of all UAVs, each until its last move or its last data.
    double job_energy_wh = 0;
};

/// What a simple way to fly would deliver, at its best.
struct AlternativeFigures {
    double min_rate_bps_hz = 0;
    /// Nothing if no UGV has data.
    std::optional<DeliveryFigures> delivery{};
};

/// What becomes of the UGVs' data, as planned.
struct DeliverySummary {
    struct Miss {
        std::string ugv{};
        double mbit = 0;
        /// Nothing if the data is only left over at the end.
        std::optional<double> first_drop_s{};
        /// "out_of_range", "air_is_full" or "no_time".
        std::string cause{};
    };
    /// One size of fleet that Mission::sizeFleet() tried.
    struct FleetTrial {
        int uavs = 0;
        double delivered_share = 0;
        double expected_delivered_share = 0;
        double p5_delivered_share = 0;
    };

    /// Such as "All data arrives; the oldest is 12 s late".
    std::string headline{};
    DeliveryFigures figures{};
    /// Proved for the objectives `data` and `time`, in that order.
    std::optional<double> upper_bound_share{};
    std::optional<double> lower_bound_finish_s{};
    /// [N].
    DenseArray<double> ugv_delivered_share{};
    DenseArray<double> ugv_mean_wait_s{};
    DenseArray<double> ugv_longest_wait_s{};
    /// [N, T]: what waits at the end of each slot, and what has been delivered by then.
    DenseArray<double> backlog_mbit{};
    DenseArray<double> delivered_mbit{};
    std::vector<Miss> missed{};
    std::vector<FleetTrial> fleet_sizes{};
};

/// How the data fares in a stress test.
struct DeliverySpread {
    double expected_delivered_share = 0;
    StressSummary::Percentiles delivered_share{};
    StressSummary::Percentiles mean_wait_s{};
    /// The same for each UGV. Their own lists are empty.
    std::vector<DeliverySpread> ugvs{};
};

/// The options of `radiowing-cli export`. An empty text takes the default.
struct ExportRequest {
    std::string content{};
    std::string autopilot{};
    std::string start_time{};
    std::optional<double> rate_hz{};
    /// elevation_m, and the autopilot's limits.
    NamedValues parameters{};
    /// For pictures and videos, such as {"view", "top"}. A flag has an empty value.
    NamedValues drawing{};
};

/// What becomes of a plan's missions when a control link is lost or a UAV runs late.
struct SafetySummary {
    /// [M]: the height above home at which a straight return clears the site.
    DenseArray<double> return_altitude_m{};
    /// The least lateness of one UAV against another that breaks the separation; nothing if none does.
    std::optional<double> too_late_s{};
    /// In sentences, with the times at which a pilot has no line of sight. A danger begins with "Warning: ".
    std::vector<std::string> notices{};
};

/// One flight from a pad and back to it. A UAV without a pad has one, of the whole plan.
struct SortieSummary {
    int uav = 0;
    double take_off_s = 0;
    double landed_s = 0;
    double energy_wh = 0;
};

/// A UGV that sends on a UAV's channel. The loss includes the gains of both antennas.
struct SenderFigures {
    int ugv = 0;
    double power_dbm = 0;
    double loss_db = 0;
    /// Under carrier sense: it shares the air with the served UGV, and does not interfere.
    bool takes_turns = false;
};

/// Why a UAV is where it is in one slot, as `radiowing-cli explain` says it.
struct MomentExplanation {
    /// The UGV that it serves, and then the others on its channel. Empty if it serves nobody.
    std::vector<SenderFigures> senders{};
    /// These two are NaN without a link.
    double sinr_db = 0;
    double rate_bps_hz = 0;
    /// The rules that hold it back, by their keys.
    std::vector<std::string> binding_rules{};
    /// [z, y, x], on the grid of the radio maps: what the objective would gain if the UAV were in that cell
    /// for this slot. It is NaN where no UAV can be.
    DenseArray<float> place_gain{};
    /// What that is a gain in: min_rate, delivered, finish, energy or wait. And its unit.
    std::string gain_in{};
    std::string gain_unit{};
    std::vector<std::string> report{};
};

/// Where a UAV must be in one slot.
struct PinnedWaypoint {
    int uav = 0;
    int slot = 0;
    double x_m = 0;
    double y_m = 0;
    double z_m = 0;
};

struct ExportedFiles {
    std::vector<std::string> paths{};
    std::vector<std::string> notices{};
};

/// What to expect in flight if the links go by one policy.
struct PolicyFigures {
    double expected_min_rate_bps_hz = 0;
    double p5_min_rate_bps_hz = 0;
    /// Nothing if no UGV has data.
    std::optional<double> expected_delivered_share{};
    std::optional<double> p5_delivered_share{};
};

/// A day's logs, as `radiowing-cli review` takes them.
struct FlightLogs {
    std::vector<std::string> paths{};
    /// The plan's first slot, as a date and time or in the logs' own seconds: none, one for all, or one for
    /// each.
    std::vector<std::string> plan_starts{};
};

/// A flight's logs beside its plan.
struct ReviewSummary {
    /// One that has a log.
    struct Vehicle {
        std::string name{};
        /// Negative if it is early.
        double final_late_s = 0;
        double worst_late_s = 0;
        double mean_off_plan_m = 0;
        double most_off_path_m = 0;
    };
    /// A figure as flown, and what it would have been if all had kept to the plan. The difference is the sum
    /// of the two losses.
    struct Outcome {
        double flown = 0;
        double unhindered = 0;
        double lost_to_uavs = 0;
        double lost_to_ugvs = 0;
    };

    Outcome min_rate_bps_hz{};
    /// Nothing, and empty, if no UGV has data.
    std::optional<Outcome> delivered_share{};
    std::vector<double> ugv_delivered_share{};
    std::vector<Vehicle> uavs{};
    std::vector<Vehicle> ugvs{};
    std::optional<double> obstacle_distance_m{};
    std::optional<double> uav_distance_m{};
    /// In ISO 8601; empty if no log has UTC.
    std::string plan_start{};
    std::vector<std::string> notices{};
};

/// The state from which to plan the rest of a flight. What is left empty is as the logs have it, or else as
/// planned. A vehicle is given by its name.
struct ReplanRequest {
    struct UavState {
        std::optional<std::array<double, 3>> position_m{};
        std::optional<std::array<double, 3>> velocity_mps{};
        /// Of the battery that it has.
        std::optional<double> battery_used_wh{};
        /// It serves nobody any more, and goes home.
        bool is_withdrawn = false;
    };
    struct UgvState {
        /// How far it has come: by its lateness, or along its route.
        std::optional<double> late_s{};
        std::optional<double> driven_m{};
        /// It stands still for this long from now on.
        double hold_s = 0;
        std::optional<double> backlog_mbit{};
    };

    /// From the plan's start. If it is empty, it is where the first of the logs ends.
    std::optional<double> at_s{};
    FlightLogs logs{};
    std::map<std::string, UavState> uavs{};
    std::map<std::string, UgvState> ugvs{};
    /// Outlines, at all heights.
    std::vector<std::vector<std::array<double, 2>>> no_fly_zones{};
    std::uint64_t seed = 1;
    /// 0 uses every core.
    int threads = 0;
    std::optional<double> time_limit_s{};
};

/// What keeps a real robot from driving its whole route at one speed.
struct UgvDrive {
    double accel_mps2 = 0;
    /// Through a right angle.
    double corner_speed_mps = 0;
    double turn_radius_m = 0;
    double start_delay_s = 0;
};

class Mission;
struct ProjectRun;

/// Paths, schedule and power, with the scenario and the maps that they were made for. Cheap to copy.
class MissionPlan {
public:
    /// From a result file, or the run that a project has in view.
    static MissionPlan load(const std::string& path);
    /// Every run of a project that the window has saved.
    static std::vector<ProjectRun> loadRuns(const std::string& path);
    /// Runs the stress test first, unless it has been run. If that is cancelled, the file lacks its figures.
    void save(const std::string& path) const;
    /// As `radiowing-cli export` does, but for pictures and videos. Returns the warnings.
    std::vector<std::string> exportTo(const std::string& path, const std::string& content = {}) const;
    /// The same with every option. Pictures and videos need the desktop program `radiowing` on the PATH.
    ExportedFiles exportFiles(const std::string& path, const ExportRequest& request = {}) const;

    /// Saves the plan, and starts the desktop program on it without waiting for its end. An empty path takes
    /// a new temporary folder, which is left in place. Returns the path.
    std::string openInWindow(const std::string& path = {}) const;

    /// See Mission::cancellableBy().
    MissionPlan cancellableBy(const CancelToken& token) const;

    /// The mission that it is for, with the same radio maps.
    Mission mission() const;

    int uavCount() const;
    int ugvCount() const;
    int slotCount() const;

    std::string algorithm() const;
    /// The stages that made the plan, such as "cell-bound, joint-search, power-control, calming,
    /// tight-bound". Empty for a plan that was made elsewhere, or by a release that did not record them.
    std::string recipe() const;
    /// The time that planning took, without tracing. It is 0 for a plan from Mission::judge().
    double seconds() const;
    /// Whether a time limit, on_progress or a CancelToken ended the search or the bound.
    bool stoppedEarly() const;
    /// From the call that made the plan. A result file keeps them.
    std::vector<std::string> notices() const;

    /// The rate of the worst-served UGV, as planned.
    double minRateBpsHz() const;
    // From the stress test, which runs when one of these three is first asked for: the mean of the min rate
    // over the flights, its 5th percentile, and the share of flights that collide.
    double expectedMinRateBpsHz() const;
    double p5MinRateBpsHz() const;
    double collisionShare() const;
    StressSummary stressTest(const StressRequest& request = {}) const;

    /// By the names "timetable" and "need": the same flights under each radio.link_policy.
    std::map<std::string, PolicyFigures> stressPolicies(const StressRequest& request = {}) const;

    /// `parameters` may set radio.link_policy.
    ReviewSummary review(const FlightLogs& logs, const NamedValues& parameters = {}) const;
    /// Plans the rest of the flight, starting from this plan. The answer has all slots, and alternatives()
    /// has what carrying on would give. Throws NoFeasiblePlan if none is found.
    MissionPlan replan(const ReplanRequest& request) const;
    /// For a plan from replan(): the moment from which it is new.
    std::optional<double> resumedAtS() const;

    SafetySummary safety() const;
    /// Those of each UAV in turn.
    std::vector<SortieSummary> sorties() const;
    MomentExplanation explain(int uav, int slot) const;

    // These two give nothing if no UGV has data.
    std::optional<DeliverySummary> delivery() const;
    std::optional<DeliverySpread> stressDelivery(const StressRequest& request = {}) const;

    /// By the names "mast", "parking", "following", "touring", "another_channel" and "carrying_on", where
    /// they were tried.
    std::map<std::string, AlternativeFigures> alternatives() const;
    /// Says where one of them does as well as the plan.
    std::vector<std::string> advice() const;

    /// No feasible plan for this mission has a higher min rate.
    std::optional<double> upperBoundBpsHz() const;
    /// How far the min rate is below that bound, rounded up to a tenth. Nothing for a plan that is not
    /// feasible.
    std::optional<double> gapPercent() const;
    /// Whether the bound only counts links. It then holds all the same, but may be far too high.
    bool boundIsSimple() const;

    bool isFeasible() const;
    /// Every place at which a rule is broken.
    std::vector<RuleMargin> violations() const;
    /// For each rule that applies, the place with the least margin.
    std::vector<RuleMargin> tightestMargins() const;

    PlanArrays arrays() const;
    /// [M, T].
    DenseArray<double> linkRatesBpsHz() const;
    /// [N], averaged over all slots.
    DenseArray<double> ugvRatesBpsHz() const;
    /// [M], with take-off and landing. For a UAV that gets fresh batteries, that of the one most used.
    DenseArray<double> missionEnergyWh() const;
    /// [M]: each UAV's channel.
    DenseArray<int> channels() const;
    /// The factor from any rate here to Mbit/s. Without a real radio, that is still Shannon's limit.
    double mbpsPerBpsHz() const;
    /// Whether the mission has a table of rates, in place of Shannon's limit.
    bool hasRealRadio() const;
    /// [N]: the megabytes that each UGV's links can carry in all slots.
    DenseArray<double> ugvCapacitiesMb() const;

    // These throw std::out_of_range for an index that does not exist.
    double ugvRateBpsHz(int ugv) const;
    std::array<double, 3> uavPositionM(int uav, int slot) const;
    /// -1 if the UAV is idle.
    int servedUgv(int uav, int slot) const;
    double powerW(int ugv, int slot) const;

private:
    friend class Mission;
    struct Contents;
    explicit MissionPlan(std::shared_ptr<const Contents> contents);

    std::shared_ptr<const Contents> contents_;
};

struct PlanRequest {
    /// As `radiowing-cli plan --algorithm` takes it.
    std::string algorithm = "joint";
    std::uint64_t seed = 1;
    /// 0 uses every core.
    int threads = 0;
    std::optional<double> time_limit_s{};
    /// A file or folder of radio maps; empty takes those of Mission::useRadioMap(), or else traces them.
    std::string radio_map{};
    /// Hears the best min rate after each iteration. Answering false ends the run with the best plan so far.
    std::function<bool(double min_rate_bps_hz)> on_progress{};
};

struct SizeRequest {
    /// The share of the data to expect in flight.
    double share = 0.95;
    int most_uavs = 8;
    std::uint64_t seed = 1;
    /// 0 uses every core.
    int threads = 0;
    /// For each size of fleet.
    std::optional<double> time_limit_s{};
};

struct JudgeRequest {
    /// Shown and stored as the plan's algorithm.
    std::string name = "external";
    /// Proving the bound takes seconds, and rating the plan far less.
    bool with_bound = true;
    /// 0 uses every core.
    int threads = 0;
};

/// The cubic cells of a radio map. Cell (x, y, z) has its low corner at corner_m + cell_m * (x, y, z).
struct MapGrid {
    std::array<double, 3> corner_m{};
    double cell_m = 0;
    /// Along x, y and z.
    std::array<int, 3> cell_counts{};
};

/// Path loss in positive dB; infinite inside a building.
struct PathLosses {
    DenseArray<float> loss_db{};
    /// From Mission::probe() alone: 1 where nothing stands between the antennas.
    DenseArray<std::uint8_t> line_of_sight{};
    std::vector<std::string> notices{};
};

struct ParameterInfo {
    std::string key{};
    /// "real", "optional real", "integer", "flag" or "choice".
    std::string kind{};
    /// As Mission::get() spells it.
    std::string default_value{};
    std::string unit{};
    /// The range of a parameter that is a number.
    double min = 0;
    double max = 0;
    std::vector<std::string> choices{};
    std::string help{};
};

struct ProjectRun {
    int number;
    /// Empty unless the user has given it one.
    std::string name;
    bool was_stopped;
    bool is_in_view;
    MissionPlan plan;
};

struct SiteDownload {
    /// A name or an address, or "LATITUDE, LONGITUDE".
    std::string place;
    /// From west to east, and from south to north. Without it, the size suits the place.
    std::optional<std::array<double, 2>> size_m{};
    /// Which of the places of that name, from 1.
    int match = 1;
    bool with_terrain = true;
    /// Whether to ask again for what was downloaded in the last week.
    bool refresh = false;
    /// For each request.
    double timeout_s = 120;
    /// Other addresses for "nominatim", "overpass" or "elevation".
    NamedValues urls{};
    /// As for Mission::importSite().
    NamedValues options{};
};

/// A scenario. Cheap to copy, and copies are independent. It remembers the radio maps that it has traced.
/// A function that throws leaves the mission as it was.
class Mission {
public:
    /// From a scenario, result or project file.
    static Mission load(const std::string& path);
    static Mission fromJson(const std::string& json);
    std::string toJson() const;
    void save(const std::string& path) const;

    /// A mission without vehicles, from map data or a city model. `options` here and below are those of
    /// `radiowing-cli import` that say how to read a file, such as {"height-field", "HGT"}.
    static Mission importSite(const std::string& path, const NamedValues& options = {});
    /// The same from the network, as `radiowing-cli download` does. No other call uses the network.
    static Mission downloadSite(const SiteDownload& request, const CancelToken& token = CancelToken());
    /// Keeps the area between the west, south, east and north edges.
    void crop(const std::array<double, 4>& edges_m);
    void cropDegrees(const std::array<double, 4>& edges_deg);
    void addTerrain(const std::string& path, const NamedValues& options = {});
    void addTrees(const std::string& path, const NamedValues& options = {});
    void addPicture(const std::string& path, const NamedValues& options = {});
    /// Adds a UGV for each route in the file, or the sensors and the data in a table.
    void addRoutes(const std::string& path, const NamedValues& options = {});
    /// With a mission's first data, these two change the parameter `objective` from "min_rate" to "data".
    void addSensor(const std::string& name, double x_m, double y_m, const UgvData& data);
    void setData(const std::string& ugv_name, const UgvData& data);
    /// Replaces the vehicles: UGVs on the roads, and UAVs in free air. A `ugv_count` of 0 keeps the UGVs.
    void placeFleet(int uav_count, int ugv_count, std::uint64_t seed = 1);
    /// The same with UGVs that drive as "ardurover" or "ideal". Without a name, they are rovers if the
    /// aircraft is a real one.
    void placeFleetWithDrive(int uav_count, int ugv_count, std::uint64_t seed, const std::string& drive);
    /// Nothing for "ideal".
    static std::optional<UgvDrive> driveNamed(const std::string& name);
    /// Gives limits to this UGV, or without a name to all that drive at a speed. Nothing takes them away.
    void setDrive(const std::optional<UgvDrive>& drive, const std::string& ugv_name = {});
    /// Gives each UAV a pad near this place, in place of its start and end. A mission without UAVs gets one.
    void placePads(double x_m, double y_m);
    /// Takes the radio maps from a file or folder, in place of tracing them. toJson() does not record this.
    void useRadioMap(const std::string& path, const NamedValues& options = {});
    /// What those calls have read, repaired, guessed and skipped, oldest first.
    std::vector<std::string> notices() const;

    static std::vector<ParameterInfo> parameterInfos();
    /// A parameter, as in set("radio.max_power_w", "2").
    void set(const std::string& key, const std::string& value);
    std::string get(const std::string& key) const;
    /// "ardupilot", "px4", "multirotor" or "paper".
    void applyPreset(const std::string& name);
    /// The names that useRadio() takes, each with a line about that radio.
    static NamedValues radios();
    /// Sets band, bandwidth, noise, power, rates and the sharing of the air, as in useRadio("wifi-n").
    void useRadio(const std::string& name);
    /// Replaces the rates by a table of Mbit/s against SNR or sensitivity.
    void useRateTable(const std::string& path, const NamedValues& options = {});
    /// Replaces the rates by a fit to a log of signal and throughput.
    void fitRateTable(const std::string& path, const NamedValues& options = {});

    /// A copy whose long calls end soon after the token is cancelled. plan() then returns the best plan so
    /// far, and judge() the lowest bound so far. A call that has no answer yet throws CallCancelled. Reading
    /// and writing a file run to their end.
    Mission cancellableBy(const CancelToken& token) const;

    std::vector<std::string> uavNames() const;
    std::vector<std::string> ugvNames() const;
    /// [M, 2, 3]: each UAV's position in the first and in the last slot; NaN where the planner may choose.
    DenseArray<double> uavEndsM() const;
    /// [N, T, 3]: each UGV's antenna.
    DenseArray<double> ugvPositionsM() const;

    MapGrid mapGrid() const;
    /// [N, T, Z, Y, X]: from each UGV in each slot to each cell.
    PathLosses radioMaps() const;
    /// [Z, Y, X]: one of those. Throws std::out_of_range for an index that does not exist.
    PathLosses radioMap(int ugv, int slot) const;
    /// [N, M, T]: the losses by which the evaluator would rate these paths, of shape [M, T, 3].
    PathLosses linkLosses(const DenseArray<double>& uav_position_m) const;
    /// [K]: traces a link between each pair of exact positions, both of shape [K, 3].
    PathLosses probe(const DenseArray<double>& transmitters_m, const DenseArray<double>& receivers_m) const;

    /// Throws NoFeasiblePlan if none is found.
    MissionPlan plan(const PlanRequest& request = {}) const;
    /// The same, starting from a plan of the mission before an edit. That is quicker, and changes less.
    MissionPlan planFrom(const MissionPlan& previous, const PlanRequest& request = {}) const;
    /// A copy whose plan() and planFrom() hold these waypoints in place. They are not saved with it.
    Mission pinnedTo(const std::vector<PinnedWaypoint>& pins) const;
    /// The plan of the smallest fleet that is expected to deliver the share. If none is, that of the best
    /// fleet, with a notice. UAVs are left out from the last, or added beside the mission's own.
    MissionPlan sizeFleet(const SizeRequest& request = {}) const;
    /// Rates a plan from another algorithm, checks it against every rule, and proves the upper bound for it.
    /// A plan that breaks rules is no error: see MissionPlan::violations(). It gets no bound.
    MissionPlan judge(const PlanArrays& arrays, const JudgeRequest& request = {}) const;
    /// The same with each UAV's channel, of shape [M]. Otherwise the UAVs take the channels in turn.
    MissionPlan judgeOnChannels(const PlanArrays& arrays, const DenseArray<int>& channels,
                                const JudgeRequest& request) const;

private:
    friend class MissionPlan;
    struct Contents;
    explicit Mission(std::shared_ptr<const Contents> contents);
    MissionPlan planAfter(const MissionPlan* previous, const PlanRequest& request) const;

    std::shared_ptr<const Contents> contents_;
};

}  // namespace radiowing

#pragma GCC visibility pop
