#include "core/plan/evaluation.h"
#include "core/solve/nlp/derivatives.h"
#include "core/solve/sca/power_control.h"
#include "core/solve/sca/relaxed_scheduling.h"
#include "core/solve/sca/warm_start.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;
using nlp::Affine;
using nlp::Affine3;

namespace {

const nlp::ShouldStop kNever = [] { return false; };

struct Instance {
    std::shared_ptr<const Problem> problem;
    Plan plan;
};

/// Three UAVs, so that links have up to two interferers, on a random feasible schedule.
Instance randomInstance(int seed) {
    Scenario scenario = randomTown(seed, {140, 140}, 3, 4, 8);
    scenario.radio.min_rate_bps_hz = 0.05;
    if (seed % 2 == 0) {
        scenario.radio.noise_dbm = -90;
        scenario.flight.max_climb_mps = 3;
        scenario.flight.max_accel_mps2 = 8;
    }
    Instance instance{traced(scenario), {}};
    instance.plan = straightPlan(*instance.problem);
    Random random(seed);
    for (int t = 0; t < scenario.slot_count; ++t) {
        for (int m = 0; m < 3; ++m)
            instance.plan.schedule(m, t) = m == t % 3 || random.chance(0.5) ? (t + m) % 4 : kIdle;
    }
    LinkBudget(*instance.problem, instance.plan).dropWeakLinks(instance.plan.schedule);
    return instance;
}

Table<double> dense(const std::vector<nlp::Derivatives::Position>& pattern, int rows, int columns,
                    const std::function<void(std::span<double>)>& fill) {
    std::vector<double> values(pattern.size());
    fill(values);
    Table<double> matrix(rows, columns);
    for (std::size_t i = 0; i < values.size(); ++i) matrix(pattern[i].row, pattern[i].column) += values[i];
    return matrix;
}

/// Every entry, zeros included, against central differences.
void checkDerivatives(const nlp::Program& program, Random& random) {
    const nlp::Derivatives derivatives(program);
    const int variables = countOf(program.start);
    const int rows = countOf(program.constraints);
    std::vector<double> x = program.start;
    for (double& value : x) value += random.uniform(0, 0.05);
    std::vector<double> multipliers(rows);
    for (double& value : multipliers) value = random.uniform(0.1, 1);
    const auto jacobianAt = [&](nlp::Point at) {
        return dense(derivatives.jacobianPattern(), rows, variables,
                     [&](std::span<double> into) { derivatives.jacobian(at, into); });
    };
    const Table<double> jacobian = jacobianAt(x);
    const Table<double> hessian =
        dense(derivatives.hessianPattern(), variables, variables,
              [&](std::span<double> into) { derivatives.hessian(x, multipliers, into); });

    constexpr double kStep = 1e-5;
    for (int j = 0; j < variables; ++j) {
        std::vector<double> above = x;
        std::vector<double> below = x;
        above[j] += kStep;
        below[j] -= kStep;
        const Table<double> jacobian_above = jacobianAt(above);
        const Table<double> jacobian_below = jacobianAt(below);
        std::vector<double> curvature(variables);
        for (int row = 0; row < rows; ++row) {
            const double slope =
                (program.constraints[row].at(above) - program.constraints[row].at(below)) / (2 * kStep);
            CHECK_NEAR(jacobian(row, j), slope, 1e-6 * (1 + std::abs(slope)));
            for (int i = j; i < variables; ++i)
                curvature[i] +=
                    multipliers[row] * (jacobian_above(row, i) - jacobian_below(row, i)) / (2 * kStep);
        }
        for (int i = 0; i < variables; ++i)
            CHECK_NEAR(hessian(i, j), curvature[i], 1e-8 + 1e-5 * std::abs(curvature[i]));
    }
}

using Truth = std::function<double(nlp::Point)>;

/// Equal at the expansion point, with the same slope there, and never above elsewhere.
void checkLowerBound(const std::function<nlp::Function(nlp::Point)>& expand, const Truth& truth,
                     const std::function<std::vector<double>()>& sample) {
    for (int trial = 0; trial < 50; ++trial) {
        const std::vector<double> at = sample();
        const nlp::Function bound = expand(at);
        CHECK_NEAR(bound.at(at), truth(at), 1e-9);
        for (const double share : {1e-6, 1e-3, 0.1, 0.5, 1.0}) {
            std::vector<double> x = sample();
            for (std::size_t i = 0; i < x.size(); ++i) x[i] = std::lerp(at[i], x[i], share);
            CHECK_LE(bound.at(x), truth(x) + 1e-9);
            if (share == 1e-6) CHECK_NEAR(bound.at(x), truth(x), 1e-7);
        }
    }
}

Affine3 pointVariable(int first) {
    Affine3 point;
    for (int axis = 0; axis < 3; ++axis) point.axes[axis] = Affine::variable(first + axis);
    return point;
}

/// Takes raw steps, without the loop's own guard against a fall.
template <class Model, class State>
void checkAscent(const Model& model, State state, const std::function<bool(const State&)>& is_allowed) {
    const double first = model.objective(state);
    for (int iteration = 0; iteration < 6; ++iteration) {
        const std::optional<State> next = model.step(state, kNever);
        QVERIFY(next.has_value());
        // Ipopt stops a little short of the optimum.
        CHECK_LE(model.objective(state) - 2e-3, model.objective(*next));
        QVERIFY(is_allowed(*next));
        state = *next;
    }
    CHECK_LE(first + 1e-3, model.objective(state));
}

}  // namespace

class ScaTest : public QObject {
    Q_OBJECT
private slots:
    void solverFindsAKnownOptimum() {
        // Water-filling: ln(1 + x) + ln(1 + 2y) with x + y <= 1 peaks at y = 0.75.
        nlp::Program program;
        const Affine x = program.addVariable(0.1, 0, 1);
        const Affine y = program.addVariable(0.1, 0, 1);
        program.objective = program.addVariable(0, -kInfinity, kInfinity);
        nlp::Function slack(program.objective * -1);
        slack.add({nlp::Term::Shape::Log, 1, {x + 1}});
        slack.add({nlp::Term::Shape::Log, 1, {y * 2 + 1}});
        program.requireNonNegative(slack);
        program.requireNonNegative(Affine(1) - x - y);
        const auto solution = nlp::solve(program, kNever);
        QVERIFY(solution.has_value());
        CHECK_NEAR(y.at(*solution), 0.75, 1e-3);
        QVERIFY(!nlp::solve(program, [] { return true; }));
    }

    void derivativesMatchFiniteDifferences_data() { addSeeds(2); }
    void derivativesMatchFiniteDifferences() {
        QFETCH(int, seed);
        const auto [problem, plan] = randomInstance(seed);
        Random random(seed);
        const LinkBudget budget(*problem, plan);
        const sca::RelaxedScheduling scheduling(budget);
        checkDerivatives(scheduling.subproblem(scheduling.startFrom({})), random);
        checkDerivatives(sca::PowerControl(*problem).subproblem(plan), random);
        for (const auto axes : {sca::WarmStart::Axes::Horizontal, sca::WarmStart::Axes::Vertical}) {
            checkDerivatives(sca::WarmStart(*problem, plan).subproblem(plan.paths, axes).program, random);
        }
    }

    void boundsAreTightAndBelow() {
        Random random(1);
        const auto sampler = [&](int count, double low, double high) {
            return [&random, count, low, high] {
                std::vector<double> x(count);
                for (double& value : x) value = random.uniform(low, high);
                return x;
            };
        };
        const Affine signal = Affine::variable(0) * 1e7;
        const Affine interference = Affine::variable(1) * 3e4 + Affine::variable(2) * 20;
        checkLowerBound([&](nlp::Point at) { return sca::rateBound(signal, interference, at); },
                        [](nlp::Point x) { return std::log2(1 + x[0] * 1e7 / (x[1] * 3e4 + x[2] * 20 + 1)); },
                        sampler(3, 0.01, 1));
        checkLowerBound([](nlp::Point at) { return sca::penaltyBound(Affine::variable(0), at); },
                        [](nlp::Point x) { return x[0] * x[0] - x[0]; }, sampler(1, 0, 1));

        const std::vector<sca::Emitter> emitters{{{0, 0, 1}, 5e8}, {{90, 10, 1}, 2e7}, {{-20, 80, 1}, 4e3}};
        checkLowerBound(
            [&](nlp::Point at) { return sca::lineOfSightRateBound(pointVariable(0), emitters, at); },
            [&](nlp::Point x) {
                return sca::lineOfSightRate({x[0], x[1], x[2]}, emitters);
            },
            sampler(3, 10, 40));
        checkLowerBound(
            [](nlp::Point at) { return sca::turnBound(pointVariable(0), pointVariable(3), 0.7, at); },
            [](nlp::Point x) {
                const Vec3 before{x[0], x[1], x[2]};
                const Vec3 after{x[3], x[4], x[5]};
                return dot(before, after) - 0.7 * norm(before) * norm(after);
            },
            sampler(6, -10, 10));
    }

    void lineOfSightModelCountsPowerOnce() {
        Scenario scenario = smallScenario();
        scenario.uavs = {{"Alpha", Vec3{50, 90, 21}, Vec3{50, 90, 21}}};
        const auto problem = traced(scenario);
        Plan plan = straightPlan(*problem);
        plan.schedule(0, 0) = 2;
        CHECK_NEAR(sca::WarmStart(*problem, plan).objective(plan.paths),
                   std::log2(1 + 0.5 * 1e-3 / 400 / 1e-15) / 8, 1e-4);
    }

    void objectivesNeverFall_data() { addSeeds(4); }
    void objectivesNeverFall() {
        QFETCH(int, seed);
        const Instance instance = randomInstance(seed);
        const Problem& problem = *instance.problem;
        QVERIFY(evaluate(problem, instance.plan).feasible());
        const LinkBudget budget(problem, instance.plan);
        const sca::RelaxedScheduling scheduling(budget);
        checkAscent<sca::RelaxedScheduling, sca::Shares>(
            scheduling, scheduling.startFrom({}), [](const sca::Shares& shares) {
                return std::ranges::all_of(shares.flat(),
                                           [](double share) { return share >= 0 && share <= 1 + 1e-6; });
            });
        checkAscent<sca::PowerControl, Plan>(
            sca::PowerControl(problem), instance.plan,
            [&](const Plan& plan) { return evaluate(problem, plan).feasible(); });
        checkAscent<sca::WarmStart, Paths>(sca::WarmStart(problem, instance.plan), instance.plan.paths,
                                           [&](const Paths& paths) { return isFlyable(problem, paths); });
    }
};

QTEST_APPLESS_MAIN(ScaTest)
#include "sca_test.moc"
