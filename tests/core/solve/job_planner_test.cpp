// The planner for the objectives about data.

#include "core/goal/data_objective.h"
#include "core/io/result_file.h"
#include "core/job/size_job.h"
#include "core/plan/alternatives.h"
#include "core/plan/heard_losses.h"
#include "core/plan/job_report.h"
#include "core/plan/simulate.h"
#include "core/scenario/fleet.h"
#include "core/scenario/radios.h"
#include "core/scenario/validation.h"
#include "core/solve/bound/reach_bounds.h"
#include "core/solve/bound/simple_bounds.h"
#include "core/solve/flight/first_flight.h"
#include "core/solve/planner.h"
#include "core/solve/tour/simple_tours.h"
#include "core/solve/tour/tour_trials.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

constexpr std::array kJobObjectives{ObjectiveKind::Data, ObjectiveKind::Delay, ObjectiveKind::Time,
                                    ObjectiveKind::Energy};

std::optional<MappedScenario> tracedMaps(const Scenario& scenario) {
    return mapScenario(scenario, nullptr, extentForPlanning(scenario), {});
}

Result planned(const Scenario& scenario, const PlanOptions& options = {}) {
    return runPlanner(tracedMaps(scenario).value().problem, options).result.value();
}

Delivery deliveredBy(const Result& result) {
    return ledgerOf(*result.problem, result.plan).delivery.value();
}

/// Open ground, one height, and a radio that carries 4 Mbit/s within some 30 m and nothing beyond 100 m.
Scenario openField(double half_width_m, int slot_count) {
    Scenario scenario;
    scenario.objective = ObjectiveKind::Data;
    scenario.area = {-half_width_m, half_width_m, -half_width_m, half_width_m};
    scenario.slot_count = slot_count;
    scenario.flight = {.max_speed_mps = 10,
                       .max_turn_deg = 180,
                       .min_altitude_m = 10,
                       .max_altitude_m = 10,
                       .max_climb_mps = {},
                       .max_accel_mps2 = {}};
    scenario.radio.maps = MapExtent::Needed;
    scenario.radio.cell_m = 20;
    scenario.radio.min_rate_bps_hz = 0;
    scenario.radio.max_power_w = 1e-4;
    scenario.radio.noise_dbm = -90;
    scenario.radio.rate_table = {{0, 1}, {5, 2}, {10, 4}};
    scenario.tracer.model = RadioModel::Geometric;
    scenario.tracer.ground_reflection = false;
    scenario.errors.draws = 40;
    scenario.joint.effort = 0.05;
    scenario.uavs = {{"Mule", Vec3{0, 0, 10}, Vec3{0, 0, 10}}};
    return scenario;
}

Ugv sensorAt(const std::string& name, Vec2 place, double stored_mbit) {
    return {.name = name, .route = {place}, .stored_mbit = stored_mbit};
}

/// The best of all plans whose UAV moves along x by a whole leg or not at all, and serves one of two UGVs or
/// none.
JobFigures bestByBruteForce(const Problem& problem) {
    const int slot_count = problem.slotCount();
    const int choices = static_cast<int>(std::pow(3, slot_count));
    const auto digit = [](int number, int place) {
        return number / static_cast<int>(std::pow(3, place)) % 3 - 1;
    };
    std::optional<JobFigures> best;
    Plan plan = straightPlan(problem);
    for (int moves = 0; moves < choices / 3; ++moves) {
        for (int t = 1; t < slot_count; ++t)
            plan.paths(0, t).x = plan.paths(0, t - 1).x + digit(moves, t - 1) * problem.limits.leg_m;
        if (plan.paths(0, slot_count - 1).x != 0) continue;
        const HeardLosses heard = HeardLosses::of(problem, plan.paths, everySender(problem)).value();
        for (int links = 0; links < choices; ++links) {
            for (int t = 0; t < slot_count; ++t) plan.schedule(0, t) = digit(links, t);
            const JobFigures job = simulate(problem, startOf(problem), plan,
                                            withLosses(plan.paths, heard.table(), WeakLinks::Count))
                                       .delivery.value();
            if (!best || isBetterJob(problem.scenario.objective, job, *best)) best = job;
        }
    }
    return best.value();
}

/// The seed chooses the aircraft, the objective, the radio, the maps and the rules.
Scenario jobInTown(int seed) {
    constexpr std::array<std::string_view, 4> kPresets{"paper", "multirotor", "ardupilot", "px4"};
    Scenario scenario =
        townFor(kPresets[seed % 4], seed, {160, 160}, 1 + seed % 3, 4, seed % 4 == 0 ? 30 : 130);
    useRadio(scenario, radios()[seed % radios().size()].name);
    scenario.objective = kJobObjectives[seed / 4 % 4];
    scenario.radio.cell_m = 20;
    scenario.radio.maps = seed % 5 == 0 ? MapExtent::Whole : MapExtent::Needed;
    scenario.radio.channels = 1 + seed / 3 % 2;
    if (seed % 7 == 0) scenario.radio.handover_s = 1.5;
    scenario.joint.robust = seed % 6 == 1;
    scenario.joint.effort = 0.01;
    giveRandomData(scenario, seed);
    return scenario;
}

}  // namespace

class JobPlannerTest : public QObject {
    Q_OBJECT
private slots:
    void itMatchesBruteForce_data() { addSeeds(80); }
    void itMatchesBruteForce() {
        QFETCH(int, seed);
        Random random(seed);
        Scenario scenario = openField(100, 6);
        scenario.slot_s = 3;
        scenario.objective = kJobObjectives[seed % 4];
        scenario.joint.effort = 1;
        const double most_mbit = scenario.objective == ObjectiveKind::Data ? 50 : 16;
        scenario.ugvs = {sensorAt("West", {-random.uniform(30, 70), 0}, random.uniform(6, most_mbit)),
                         sensorAt("East", {random.uniform(30, 70), 0}, random.uniform(6, most_mbit))};
        const Result result = planned(scenario);
        const JobFigures job = deliveredBy(result);
        const JobFigures best = bestByBruteForce(*result.problem);
        // The planner may also stop between the points of the lattice, and so do better.
        if (scenario.objective != ObjectiveKind::Delay)
            CHECK_LE(best.delivered_share, job.delivered_share + 1e-9);
        if (scenario.objective == ObjectiveKind::Delay ||
            (scenario.objective != ObjectiveKind::Data && best.is_complete))
            CHECK_LE(effortOf(scenario.objective, job), effortOf(scenario.objective, best) + 1e-3);
        if (scenario.objective == ObjectiveKind::Data)
            CHECK_LE(job.delivered_share, result.job_bound.value());
        if (scenario.objective == ObjectiveKind::Time && job.is_complete)
            CHECK_LE(result.job_bound.value(), job.end_s);
    }

    void everyKindOfMissionGetsAFeasiblePlanThatNoAlternativeBeats_data() { addSeeds(16); }
    void everyKindOfMissionGetsAFeasiblePlanThatNoAlternativeBeats() {
        QFETCH(int, seed);
        const Scenario scenario = jobInTown(seed);
        const Result result = planned(scenario);
        const Evaluation evaluation = evaluate(*result.problem, result.plan);
        QVERIFY(evaluation.feasible());
        QCOMPARE(result.plan.missions.empty(), scenario.autopilot.kind == AutopilotKind::None);
        QVERIFY(std::ranges::count(result.alternatives, Alternative::Kind::Parking, &Alternative::kind) == 1);
        for (const auto& [kind, min_rate_bps_hz, job] : result.alternatives) {
            if (kind == Alternative::Kind::Mast || kind == Alternative::Kind::AnotherChannel) continue;
            Ledger simple;
            static_cast<JobFigures&>(simple.delivery.emplace()) = job.value();
            CHECK_LE(result.problem->objective->value(simple),
                     result.problem->objective->value(evaluation) + 1e-9);
        }
        if (scenario.objective == ObjectiveKind::Data)
            CHECK_LE(deliveredBy(result).delivered_share, result.job_bound.value());
    }

    void anEditorsRunningCostIsThatOfItsTours_data() { addSeeds(16); }
    void anEditorsRunningCostIsThatOfItsTours() {
        QFETCH(int, seed);
        Scenario scenario = jobInTown(seed);
        if (seed % 5 == 1) scenario.objective = ObjectiveKind::MinRate;
        const auto problem = tracedMaps(scenario).value().problem;
        const PlanOptions options;
        Run run(*problem, options);
        const Plan direct = problem->idlePlan(findFirstFlight(*problem, run.shouldStop()), 0);
        const tour::TourTrials trials(run, {.rules = *problem, .direct = direct, .traffic = nullptr},
                                      tour::Atlas::of(run).value());
        const tour::Workshop& workshop = trials.workshop();
        const tour::TourEditor::Aim aim{.temperature = 0.05};
        tour::TourEditor editor(workshop, tour::directTours(workshop, direct).value(), Random(seed));
        editor.setAim(aim);
        for (int round = 0; round < 20; ++round) {
            for (int move = 0; move < 50; ++move) tour::tryTourMove(editor, tour::Freedom::Full);
            tour::TourEditor fresh(workshop, editor.fleet(), Random(seed));
            fresh.setAim(aim);
            for (int i = 0; i < countOf(fresh.paths().flat()); ++i)
                CHECK_LE(distance(editor.paths().flat()[i], fresh.paths().flat()[i]), 1e-6);
            CHECK_NEAR(editor.cost(), fresh.cost(), 1e-6);
        }
    }

    void itSkipsWhatIsNotWorthTheWay() {
        Scenario scenario = openField(300, 70);
        scenario.ugvs = {sensorAt("Light", {-250, 0}, 60), sensorAt("Heavy", {250, 0}, 60)};
        for (const int wanted : {0, 1}) {
            scenario.ugvs[wanted].weight = 5;
            scenario.ugvs[1 - wanted].weight = 1;
            const Delivery job = deliveredBy(planned(scenario));
            CHECK_NEAR(job.ugvs[wanted].delivered_share, 1, 1e-6);
            CHECK_LE(job.ugvs[1 - wanted].delivered_share, 0.1);
        }
    }

    void itGoesHomeWhenItIsDone() {
        Scenario scenario = openField(300, 200);
        scenario.ugvs = {sensorAt("One", {200, 0}, 80)};
        // Flying right up to it and back, and then staying for all its data, takes 60 s.
        CHECK_LE(deliveredBy(planned(scenario)).finishS().value(), 55);
    }

    void itFliesRoundWallsThatItCannotClear() {
        Scenario scenario = openField(150, 120);
        scenario.no_fly_zones = {{.shape = box(40, -100, 60, 120, 100)}};
        scenario.radio.max_power_w = 1e-5;
        scenario.ugvs = {sensorAt("Behind", {130, 0}, 40)};
        QVERIFY(deliveredBy(planned(scenario)).is_complete);
    }

    void itKeepsToTheBandOverHills() {
        Scenario scenario = openField(100, 80);
        scenario.flight.max_altitude_m = 25;
        scenario.terrain = rollingGround(2);
        scenario.uavs = {{.name = "Free"}};
        scenario.ugvs = {sensorAt("One", {-90, -90}, 40), sensorAt("Two", {90, 90}, 40)};
        QVERIFY(deliveredBy(planned(scenario)).is_complete);
    }

    void itKeepsWithinTheBattery() {
        Scenario scenario = openField(200, 100);
        scenario.ugvs = {sensorAt("Big", {100, 0}, 1000)};
        scenario.flight.battery_rule = BatteryRule::Enforce;
        scenario.flight.battery_reserve_percent = 0;
        // Hovering throughout would take 5.3 Wh.
        scenario.flight.battery_wh = 4.9;
        const Result result = planned(scenario);
        CHECK_LE(evaluate(*result.problem, result.plan).battery_use_wh[0], 4.9 + 1e-6);
        CHECK_LE(0.25, deliveredBy(result).delivered_share);
    }

    void itSaysWhenFlyingBuysLittle() {
        Scenario scenario = smallJob();
        useRadio(scenario, "wifi-n");
        const Result easy = planned(scenario);
        CHECK_CONTAINS(adviceOf(easy, ledgerOf(*easy.problem, easy.plan)).at(1), "Parking does as well");
        for (Ugv& ugv : scenario.ugvs) ugv.stored_mbit = 1500;
        const Result crowded = planned(scenario);
        CHECK_CONTAINS(adviceOf(crowded, ledgerOf(*crowded.problem, crowded.plan)).back(),
                       "try radio.channels=2");
    }

    void theSeedDecidesAndTheThreadsDoNot() {
        const Plan plan = planned(smallJob(), {.seed = 3, .threads = 1}).plan;
        QVERIFY(plan == planned(smallJob(), {.seed = 3, .threads = 2}).plan);
        QVERIFY(plan != planned(smallJob(), {.seed = 4}).plan);
    }

    void aStoppedRunKeepsAFeasiblePlan_data() { addSeeds(8); }
    void aStoppedRunKeepsAFeasiblePlan() {
        QFETCH(int, seed);
        std::stop_source stop;
        int reports = 0;
        const auto count = [&](const Progress& progress) {
            reports += progress.is_tick ? 0 : 1;
            if (reports == seed) stop.request_stop();
        };
        const Result result = planned(smallJob(), {.stop = stop.get_token(), .on_progress = count});
        QVERIFY(stop.stop_requested() && evaluate(*result.problem, result.plan).feasible());
    }

    void thePapersPlannersRefuseAJob() {
        CHECK_REFUSED(planned(smallJob(), {.algorithm = "ws-pso-cm"}), "cannot plan for the objective data");
    }

    void noLinkBeatsTheHighestRates_data() { addSeeds(8); }
    void noLinkBeatsTheHighestRates() {
        QFETCH(int, seed);
        Random random(seed);
        Scenario scenario = openField(100, 12);
        scenario.radio.rate_table.clear();
        scenario.tracer.ground_reflection = seed % 2 == 0;
        scenario.tracer.model = seed % 3 == 0 ? RadioModel::Hybrid : RadioModel::Geometric;
        scenario.tracer.offset_db = -4;
        scenario.tracer.ground_material = Material::Metal;
        scenario.ugvs = {sensorAt("One", {random.uniform(0, 90), 0}, 10)};
        const auto problem = tracedMaps(scenario).value().problem;
        Plan plan = straightPlan(*problem);
        std::ranges::fill(plan.schedule.flat(), 0);
        for (int t = 0; t < 12; ++t)
            plan.paths(0, t).x = std::min(10.0 * std::min(t, 11 - t), scenario.ugvs[0].route[0].x);
        const Table<double> rates = ledgerOf(*problem, plan).link_rate_bps_hz;
        const Table<double> highest = bound::highestRates(*problem, 11);
        for (int t = 0; t < 12; ++t) {
            CHECK_LE(rates(0, t), highest(0, t));
            if (scenario.tracer.model == RadioModel::Geometric) CHECK_LE(highest(0, t), rates(0, t) + 1);
        }
        CHECK_LE(ledgerOf(*problem, plan).minRateBpsHz(), bound::linkCountBoundBpsHz(*problem));
        CHECK_LE(bound::linkCountBoundBpsHz(*problem), std::ranges::max(highest.flat()));
    }

    void noLinkInATownBeatsTheHighestRates_data() { addSeeds(8); }
    void noLinkInATownBeatsTheHighestRates() {
        QFETCH(int, seed);
        Random random(seed);
        Scenario scenario = randomTown(seed, {160, 160}, 1, 3, 200);
        scenario.uavs = {{.name = "Free"}};
        scenario.radio.maps = MapExtent::Needed;
        scenario.radio.max_rate_bps_hz.reset();
        scenario.tracer.model = seed % 3 == 0 ? RadioModel::Geometric : RadioModel::Hybrid;
        scenario.tracer.ground_material = Material::Metal;
        for (Building& building : scenario.buildings) building.material = Material::Metal;
        if (seed % 2 == 0) scenario.terrain = rollingGround(seed);
        if (seed > 4) scenario.radio.ugv_antenna = scenario.radio.uav_antenna = AntennaKind::Monopole;
        const auto problem = tracedMaps(scenario).value().problem;
        Plan plan = problem->idlePlan(Paths(1, 200), scenario.radio.max_power_w);
        for (int t = 0; t < 200; ++t) {
            plan.schedule(0, t) = t % 3;
            const Vec2 near =
                problem->ugv_positions(t % 3, t).xy() + Vec2{random.normal(), random.normal()} * 5;
            plan.paths(0, t) = problem->limits.volume.clamp(problem->limits.volume.pointAt(near, 0));
        }
        const Table<double> rates = ledgerOf(*problem, plan).link_rate_bps_hz;
        const Table<double> highest = bound::highestRates(*problem, 199);
        double least_gap_bps_hz = kInfinity;
        for (int t = 0; t < 200; ++t)
            least_gap_bps_hz = std::min(least_gap_bps_hz, highest(t % 3, t) - rates(0, t));
        CHECK_LE(0, least_gap_bps_hz);
        // A loss of 0 dB would put it over 20 bps/Hz higher. A monopole has no gain straight up.
        CHECK_LE(least_gap_bps_hz, seed > 4 ? 12 : 5);
    }

    void theFleetGrowsUntilItIsEnough() {
        Scenario scenario = openField(300, 70);
        scenario.objective = ObjectiveKind::MinRate;
        scenario.errors.map_db = 0;
        scenario.ugvs = {sensorAt("West", {-250, 0}, 40), sensorAt("East", {250, 0}, 40)};
        const Result sized =
            runSizeJob({.scenario = scenario, .maps = tracedMaps, .wanted_share = 0.8}).result.value();
        QCOMPARE(sized.problem->uavCount(), 2);
        QCOMPARE(sized.sizing.value().trials.size(), 2U);
        CHECK_CONTAINS(reportJob(sized, deliveredBy(sized)).sizing_line, "for 80% in flight is 2 UAVs");

        const Scratch scratch;
        saveResult(sized, scratch.path("sized.h5"));
        const Result loaded = loadPlannedFile(scratch.path("sized.h5")).result.value();
        QCOMPARE(loaded.sizing.value().trials.back().expected_share,
                 sized.sizing.value().trials.back().expected_share);
        QCOMPARE(loaded.alternatives.size(), sized.alternatives.size());
        QCOMPARE(loaded.alternatives.at(1).job.value().mean_wait_s,
                 sized.alternatives.at(1).job.value().mean_wait_s);
        QVERIFY(loaded.job_bound == sized.job_bound && loaded.history.back().job_figure == 100);
    }

    void moreUavsAreNotTriedWhenTheyDoNotHelp() {
        Scenario scenario = openField(300, 20);
        scenario.ugvs = {sensorAt("Near", {10, 0}, 10), sensorAt("Far", {290, 290}, 10)};
        const Result sized = runSizeJob({.scenario = scenario, .maps = tracedMaps}).result.value();
        QVERIFY(!sized.sizing.value().isReached());
        QCOMPARE(sized.sizing.value().trials.size(), 3U);
        QCOMPARE(sized.problem->uavCount(), 1);
        CHECK_REFUSED(runSizeJob({.scenario = scenario, .maps = tracedMaps, .wanted_share = 95}),
                      "at most 1");
        CHECK_REFUSED(runSizeJob({.scenario = smallScenario(), .maps = tracedMaps}),
                      "no UGV holds or streams");
    }

    void addedUavsHaveRoom_data() { addSeeds(6); }
    void addedUavsHaveRoom() {
        QFETCH(int, seed);
        Scenario scenario = randomTown(seed, {200, 200}, 2, 4, 100);
        const Uav first = scenario.uavs[0];
        resizeFleet(scenario, 9);
        QVERIFY(scenario.uavs.size() == 9 && scenario.uavs[0] == first);
        QVERIFY(std::ranges::none_of(inspectScenario(scenario), &Finding::blocks_planning));
        QCOMPARE(std::ranges::count(scenario.uavs, scenario.uavs[8].name, &Uav::name), 1);
    }
};

QTEST_APPLESS_MAIN(JobPlannerTest)
#include "job_planner_test.moc"
