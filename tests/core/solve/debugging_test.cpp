// Holding a run, looking into it, and branching from it.

#include <thread>

#include "core/base/stopwatch.h"
#include "core/figure/history_figures.h"
#include "core/io/project_file.h"
#include "core/plan/evaluation.h"
#include "core/solve/planner.h"
#include "core/solve/run/recording.h"
#include "core/solve/run/run_gate.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

struct Watched {
    std::shared_ptr<Recording> recording = std::make_shared<Recording>(Gauge());
    Result result{};

    std::vector<std::shared_ptr<const Frame>> framesOf(Phase phase) const {
        std::vector<std::shared_ptr<const Frame>> frames = recording->search().frames;
        std::erase_if(frames, [phase](const auto& frame) { return frame->phase != phase; });
        return frames;
    }
};

Watched watch(const std::shared_ptr<const Problem>& problem, PlanOptions options) {
    Watched watched;
    options.on_progress = [&](const Progress& progress) { watched.recording->add(progress); };
    watched.result = runPlanner(problem, options).result.value();
    return watched;
}

/// Plans on a thread of its own, and calls `when_held` on this one each time that the gate holds it.
Result planThrough(RunGate& gate, const std::shared_ptr<const Problem>& problem, const std::string& algorithm,
                   const std::function<void(const Recording&)>& when_held) {
    Recording recording{Gauge()};
    std::atomic<bool> has_ended = false;
    Result result;
    std::jthread planner([&](const std::stop_token& stop) {
        result = runPlanner(problem, {.algorithm = algorithm,
                                      .on_progress =
                                          [&](const Progress& progress) {
                                              recording.add(progress);
                                              gate.pass(progress, stop, [] {});
                                          }})
                     .result.value();
        has_ended = true;
    });
    while (!has_ended) {
        if (gate.heldFor()) when_held(recording);
        std::this_thread::yield();
    }
    planner.join();
    return result;
}

Scenario quickly(Scenario scenario) {
    scenario.joint.bound_effort = 0;
    return scenario;
}

}  // namespace

class DebuggingTest : public QObject {
    Q_OBJECT
private slots:
    void aRunThatIsSteppedThroughGivesTheSamePlan() {
        Scenario mission = smallMission("x500-ardupilot");
        mission.joint.effort = 0.02;
        for (const auto& [scenario, algorithm] : {std::pair(smallScenario(), "ws-pso-cm"),
                                                  {smallScenario(), "ga"},
                                                  {smallScenario(), "joint"},
                                                  {smallJob(), "joint"},
                                                  {mission, "joint"}}) {
            const auto problem = traced(quickly(scenario));
            const Watched free = watch(problem, {.algorithm = algorithm});
            RunGate gate;
            gate.step(RunGate::Step::Iteration);
            std::vector<int> held_at;
            const Result stepped = planThrough(gate, problem, algorithm, [&](const Recording& recording) {
                held_at.push_back(recording.iterationCount());
                gate.step(RunGate::Step::Iteration);
            });
            QVERIFY2(stepped.plan == free.result.plan, algorithm);
            QCOMPARE(countOf(held_at), free.recording->iterationCount());
            for (int i = 0; i < countOf(held_at); ++i) QCOMPARE(held_at[i], i + 1);
        }
    }

    void aPauseIsNotCountedAsPlanning() {
        bool has_paused = false;
        const auto pauseOnce = [&](const Progress& progress) {
            if (progress.phase == Phase::Swarm && !std::exchange(has_paused, true))
                std::this_thread::sleep_for(std::chrono::milliseconds(300));
        };
        const Stopwatch clock;
        const Result result =
            runPlanner(small_, {.algorithm = "ws-pso-cm", .on_progress = pauseOnce}).result.value();
        CHECK_LE(result.history.back().seconds, clock.seconds() - 0.3);
    }

    void breakpointsHoldItWhereTheySay() {
        const auto held = [&](const Breakpoints& breakpoints, RunGate::Reason reason) {
            RunGate gate;
            gate.setBreakpoints(breakpoints);
            std::vector<int> iterations;
            planThrough(gate, small_, "ws-pso-cm", [&](const Recording& recording) {
                iterations.push_back(gate.heldFor() == reason ? recording.iterationCount() - 1 : -1);
                gate.resume();
            });
            return iterations;
        };
        std::vector<int> stages;
        std::vector<int> gains;
        std::vector<int> stalls;
        const std::vector<std::shared_ptr<const Frame>> frames = swarm_.recording->search().frames;
        for (int i = 0; i < countOf(frames); ++i) {
            if (i == 0 || !frames[i]->isInStageOf(*frames[i - 1])) stages.push_back(i);
            if (i == 0 || frames[i]->point.min_rate_bps_hz > frames[i - 1]->point.min_rate_bps_hz)
                gains.push_back(i);
            if (i == gains.back() + 3) stalls.push_back(i);
        }
        QVERIFY(stages.size() > 4 && gains.size() > 2 && !stalls.empty());
        QCOMPARE(held({.on_new_stage = true}, RunGate::Reason::NewStage), stages);
        QCOMPARE(held({.on_better_plan = true}, RunGate::Reason::BetterPlan), gains);
        QCOMPARE(held({.stall_iterations = 3}, RunGate::Reason::Stall), stalls);
    }

    void aParticlesRecordIsWhatHappenedToIt() {
        const auto frames = swarm_.framesOf(Phase::Swarm);
        std::array<int, 3> seen{};
        for (int i = 1; i < 15; ++i) {
            for (int k = 0; k < countOf(frames[i]->particles); ++k) {
                const Particle& particle = frames[i]->particles[k];
                const Provenance& made = particle.provenance;
                QCOMPARE(frames[i]->own_bests[k]->fitness.total,
                         std::max(frames[i - 1]->own_bests[k]->fitness.total, particle.fitness.total));
                Paths moved = frames[i - 1]->particles[k].paths;
                const Paths velocity = frames[i]->velocityOf(k);
                for (int w = 0; w < countOf(moved.flat()); ++w) moved.flat()[w] += velocity.flat()[w];
                const bool is_varied = made.is_mutated || made.crossed_with >= 0;
                ++seen[is_varied ? 2 : (made.repaired_m > 0 ? 1 : 0)];
                if (!is_varied) CHECK_NEAR(distanceRmsM(moved, particle.paths), made.repaired_m, 1e-4);
                CHECK_LE(distanceRmsM(velocity, {velocity.rows(), velocity.columns()}),
                         made.inertia_m + made.own_pull_m + made.swarm_pull_m + 1e-4);
            }
        }
        QVERIFY(seen[1] > 0 && seen[2] > 0);
        QVERIFY(!swarm_.framesOf(Phase::Scheduling).front()->shares.empty());
    }

    void eachDraftDescendsFromOneThatWasKept() {
        for (const auto& problem : {small_, traced(smallJob())}) {
            std::map<int, bool> survived;
            int children = 0;
            for (const auto& frame : watch(problem, {}).recording->search().frames) {
                for (const Particle& draft : frame->particles) {
                    const Provenance& made = draft.provenance;
                    QVERIFY(made.number > 0 && (made.parent == 0 || survived[made.parent]));
                    survived[made.number] = made.survives;
                    children += made.parent > 0 ? 1 : 0;
                }
            }
            QVERIFY(children > 4);
        }
    }

    void aProjectKeepsAllOfARecording() {
        const Scratch scratch;
        const std::string path = scratch.path("a.radiowing");
        saveProject({.scenario = small_->scenario,
                     .runs = {{.number = 1, .result = swarm_.result, .recording = swarm_.recording}}},
                    path);
        const StoredRun read = loadProject(path).runs.at(0);
        QCOMPARE(read.result.history.at(3).spread_m, swarm_.result.history.at(3).spread_m);
        QVERIFY(read.result.history.back().phase == swarm_.result.history.back().phase);
        for (int i = 0; i < swarm_.recording->iterationCount(); ++i) {
            const Frame& written = *swarm_.recording->frameAt(i);
            const Frame& frame = *read.recording->frameAt(i);
            QVERIFY(frame.velocities_m == written.velocities_m && frame.shares == written.shares &&
                    frame.schedule == written.schedule);
            for (int k = 0; k < countOf(written.particles); ++k) {
                QVERIFY(frame.own_bests.at(k)->paths == written.own_bests[k]->paths);
                QCOMPARE(frame.particles[k].provenance.crossed_with,
                         written.particles[k].provenance.crossed_with);
                QCOMPARE(frame.particles[k].provenance.swarm_pull_m,
                         written.particles[k].provenance.swarm_pull_m);
            }
        }
    }

    void aBranchGoesOnWithTheSameSwarmAndNewSettings() {
        const std::shared_ptr<const Frame> from = swarm_.framesOf(Phase::Swarm).at(6);
        Scenario still = small_->scenario;
        still.swarm = {.particles = 20,
                       .iterations = 15,
                       .inertia = 0,
                       .cognitive = 0,
                       .social = 0,
                       .cross_rate = 0,
                       .mutation_rate = 0,
                       .repair_sweeps = 0};
        const Watched branch = watch(small_->with(still, small_->map),
                                     {.algorithm = "ws-pso-cm", .branch = Branch{from, from->leader}});
        const Frame& next = *branch.framesOf(Phase::Swarm).front();
        QVERIFY(next.iteration == 7 && next.round == 0 && next.schedule == from->schedule &&
                next.leader == from->leader);
        QVERIFY(next.particles[5].paths == from->particles[5].paths);
        CHECK_CONTAINS(branch.result.notices.front(), "round 1, swarm, iteration 7");

        Scenario longer = small_->scenario;
        longer.slot_count = 9;
        CHECK_REFUSED(runPlanner(traced(longer), {.branch = Branch{from, from->leader}}),
                      "same number of UAVs and of slots");
    }

    void aBranchThatCannotBeFlownSaysSo() {
        const std::shared_ptr<const Frame> from = swarm_.framesOf(Phase::WarmStart).front();
        Scenario walled = small_->scenario;
        walled.no_fly_zones = {{box(-5, 35, 75, 55, 100)}};
        walled.flight.max_speed_mps = 40;
        walled.flight.max_turn_deg = 180;
        const Report notices =
            runPlanner(traced(walled), {.branch = Branch{from, from->leader}}).result.value().notices;
        CHECK_CONTAINS(notices.back(), "the search began afresh");
    }

    void aPinnedWaypointStaysWhereItIsPut() {
        const Pin pin{.uav = 0, .slot = 4, .position = {8, 52, 33}};
        for (const char* algorithm : {"joint", "ws-pso-cm", "ga"}) {
            const Watched pinned = watch(small_, {.algorithm = algorithm, .pins = {pin}});
            QVERIFY2(distance(pinned.result.plan.paths(0, 4), pin.position) < kRuleTolerance, algorithm);
            QVERIFY(pinned.result.problem->pins.empty() && evaluate(*small_, pinned.result.plan).feasible());
            // It must still have searched.
            CHECK_LE(0.8 * swarm_.result.min_rate_bps_hz, pinned.result.min_rate_bps_hz);
        }
        CHECK_REFUSED(runPlanner(small_, {.pins = {{0, 0, {20, 20, 20}}}}), "that the scenario fixes");
        CHECK_REFUSED(runPlanner(small_, {.pins = {{0, 3, {20, 20, 200}}}}),
                      "outside the area or the altitude band");
        CHECK_REFUSED(runPlanner(small_, {.pins = {{0, 1, {90, 90, 20}}}}),
                      "no flight was found that passes through the pins");
        CHECK_REFUSED(runPlanner(traced(smallJob()), {.pins = {pin}}), "cannot be pinned in a job");
    }

    void theConvergenceChartMarksItsRoundsAndIsNotFlattened() {
        std::vector<HistoryPoint> history = swarm_.result.history;
        for (HistoryPoint& point : history) point.upper_bound_bps_hz = 1000;
        const Figure figure = convergenceFigure(history, Gauge());
        QVERIFY(figure.marks.at(0).text == "round 1" && figure.marks.at(1).text == "round 2" &&
                figure.marks[1].x == 16);
        CHECK_LE(figure.y_at_most, 3 * swarm_.result.min_rate_bps_hz);
        CHECK_CONTAINS(figure.notes.at(0), "The bound is 1000.00");
    }

private:
    std::shared_ptr<const Problem> small_ = traced(quickly(smallScenario()));
    Watched swarm_ = watch(small_, {.algorithm = "ws-pso-cm"});
};

QTEST_GUILESS_MAIN(DebuggingTest)
#include "debugging_test.moc"
