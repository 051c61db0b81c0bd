// The paper's Algorithm 1 is alternating optimisation (block coordinate ascent). A round holds the schedule
// fixed while a swarm searches the paths, and then holds the paths fixed while successive convex
// approximation (SCA) finds a new schedule. The powers are optimised once, at the end. docs/planners.md names
// the paper, and lists each departure from it.

#include "core/solve/paper_algorithm.h"

#include <utility>

#include "core/solve/flight/path_repair.h"
#include "core/solve/run/branch.h"
#include "core/solve/sca/max_min.h"
#include "core/solve/sca/power_control.h"
#include "core/solve/sca/relaxed_scheduling.h"
#include "core/solve/sca/warm_start.h"
#include "core/solve/schedule/schedulers.h"
#include "core/solve/swarm/population.h"

namespace radiowing {
namespace {

/// The frame's particles, repeated or cut to `count`, and shifted as the branch's leader was.
SwarmStart branchedSwarm(const Branch& branch, int count) {
    const Frame& frame = *branch.frame;
    const auto shifted = [&](Paths paths) {
        for (int i = 0; i < countOf(paths.flat()); ++i)
            paths.flat()[i] += branch.leader.flat()[i] - frame.leader.flat()[i];
        return Particle{std::move(paths)};
    };
    SwarmStart start;
    for (int k = 0; k < count; ++k) {
        const int recorded = k % countOf(frame.particles);
        start.particles.push_back(shifted(frame.particles[recorded].paths));
        if (frame.own_bests.empty()) continue;
        start.velocities.push_back(frame.velocityOf(recorded));
        start.own_bests.push_back(shifted(frame.own_bests[recorded]->paths));
    }
    // The leader may be the own best of a particle that is left out.
    std::vector<Particle>& bests = start.own_bests.empty() ? start.particles : start.own_bests;
    if (std::ranges::count(bests, shifted(frame.leader).paths, &Particle::paths) == 0)
        bests.front() = {branch.leader};
    return start;
}

class PaperAlgorithm {
public:
    PaperAlgorithm(Run& run, const Paths& first_flight, PaperVariant variant)
        : run_(run),
          problem_(run.problem()),
          settings_(problem_.scenario.sca),
          variant_(variant),
          should_stop_(run.shouldStop()),
          random_(run.options().seed),
          plan_(problem_.idlePlan(first_flight, 0)) {
        plan_.power_w = problem_.powersAt(variant.fixed_power ? 0.5 : 1);
    }

    void run() {
        const int first_round = options_.branch ? takeBranch(*options_.branch) : 0;
        const Schedule branched_links = plan_.schedule;
        // Something to keep, should the run be stopped at once.
        plan_.schedule = roundRobinSchedule(LinkBudget(problem_, plan_));
        run_.offer(plan_);
        run_.report({.leader = &plan_.paths, .recorded = true});

        if (branched_swarm_) {
            plan_.schedule = branched_links;
        } else {
            schedule(first_round);
        }
        double rate_before = 0;
        for (int round = first_round; round < settings_.rounds && !run_.stopped(); ++round) {
            if (branched_swarm_) {
                const Frame& frame = *options_.branch->frame;
                searchPaths(round, frame.warm_start, frame.iteration + 1);
            } else {
                searchPaths(round, variant_.warm_start ? warmStart(round) : Paths(), 0);
            }
            // A round is judged with a schedule that suits its paths; the next round starts from it.
            const double rate = schedule(round + 1);
            run_.advance((round + 1.0) / settings_.rounds);
            if (std::abs(rate - rate_before) < settings_.tolerance * rate) break;
            rate_before = rate;
        }
        if (!variant_.fixed_power && problem_.scenario.radio.power_control && run_.hasPlan()) controlPower();
    }

private:
    /// Returns the round to go on with. A swarm goes on too, moved as far as the user has moved its leader.
    int takeBranch(const Branch& branch) {
        const Frame& frame = *branch.frame;
        plan_.schedule = planOf(problem_, branch).schedule;
        if (const std::optional<Paths> flyable = throughPins(problem_, branch.leader)) {
            plan_.paths = *flyable;
        } else if (frame.phase != Phase::Swarm) {
            run_.notice(
                "the branch's paths could not be made to keep the flight rules, so it began with a first "
                "flight");
        }
        if (frame.phase == Phase::Swarm && !frame.particles.empty())
            branched_swarm_ = branchedSwarm(branch, problem_.scenario.swarm.particles);
        return std::min(frame.round, settings_.rounds - 1);
    }

    Schedule scheduleBySca(const LinkBudget& budget) {
        const sca::RelaxedScheduling relaxed(budget);
        shares_ =
            sca::ascend(relaxed, relaxed.startFrom(shares_), settings_, should_stop_,
                        [&](int iteration, const sca::Shares& shares) {
                            run_.report({.iteration = iteration, .leader = &plan_.paths, .shares = &shares});
                        });
        Schedule rounded = relaxed.round(shares_);
        if (!settings_.rebalance) return rounded;
        const Schedule fresh = rebalanced(budget, rounded, should_stop_);
        const Schedule kept = rebalanced(budget, plan_.schedule, should_stop_);
        return isFairer(budget.ugvRates(kept), budget.ugvRates(fresh)) ? kept : fresh;
    }

    /// Returns the smallest rate under the new schedule.
    double schedule(int round) {
        run_.enter(Phase::Scheduling, round);
        const LinkBudget budget(problem_, plan_);
        budget.dropWeakLinks(plan_.schedule);
        plan_.schedule = variant_.round_robin ? roundRobinSchedule(budget) : scheduleBySca(budget);
        run_.offer(plan_);
        return minServedRate(budget.ugvRates(plan_.schedule));
    }

    Paths warmStart(int round) {
        run_.enter(Phase::WarmStart, round);
        return sca::ascend(sca::WarmStart(problem_, plan_), plan_.paths, settings_, should_stop_,
                           [&](int iteration, const Paths& paths) {
                               run_.report({.iteration = iteration, .leader = &paths});
                           });
    }

    std::unique_ptr<Population> populate(const Paths& warm_start) {
        SwarmStart start = branched_swarm_
                               ? *std::exchange(branched_swarm_, std::nullopt)
                               : SwarmStart{warm_start.empty() ? coldSwarm(problem_, plan_.paths, random_)
                                                               : warmSwarm(problem_, warm_start, random_)};
        if (variant_.search == PaperVariant::Search::Genetic)
            return makeGeneticPopulation(problem_, plan_, std::move(start.particles));
        return makeSwarm(problem_, plan_, std::move(start),
                         variant_.search == PaperVariant::Search::SwarmWithCrossAndMutation);
    }

    /// A penalty does not guarantee the rules, so the round's answer is the fittest of the repaired
    /// leaders and of the particles that need no repair.
    void keepIfFitter(Paths paths, Particle& kept) {
        // More sweeps rescue more leaders, and waste more time on those that cannot be repaired.
        constexpr int kLeaderRepairSweeps = 200;
        if (!repairPaths(problem_, paths, problem_.uavCount(), kLeaderRepairSweeps)) return;
        const Fitness fitness = fitnessOf(problem_, plan_, paths);
        if (fitness.total <= kept.fitness.total) return;
        kept = {.paths = std::move(paths), .fitness = fitness};
        run_.offer({.paths = kept.paths, .schedule = plan_.schedule, .power_w = plan_.power_w});
    }

    void searchPaths(int round, const Paths& warm_start, int first_iteration) {
        run_.enter(Phase::Swarm, round);
        Particle kept{plan_.paths};
        if (branched_swarm_) {
            keepIfFitter(plan_.paths, kept);
        } else if (!warm_start.empty()) {
            keepIfFitter(warm_start, kept);
        }
        const std::unique_ptr<Population> population = populate(warm_start);
        double leading_fitness = -kInfinity;
        for (int iteration = first_iteration;
             iteration < problem_.scenario.swarm.iterations && !run_.stopped(); ++iteration) {
            population->advance(random_);
            const Particle& leader = population->best();
            if (leader.fitness.total > leading_fitness) keepIfFitter(leader.paths, kept);
            leading_fitness = leader.fitness.total;
            for (const Particle& particle : population->particles()) {
                if (particle.fitness.flyable() && particle.fitness.total > kept.fitness.total)
                    keepIfFitter(particle.paths, kept);
            }
            run_.report({.iteration = iteration,
                         .leader = &leader.paths,
                         .warm_start = warm_start.empty() ? nullptr : &warm_start,
                         .frozen_schedule = &plan_.schedule,
                         .particles = population->particles(),
                         .velocities = population->velocities(),
                         .own_bests = population->ownBests(),
                         .recorded = true},
                        leader.fitness.total);
        }
        plan_.paths = std::move(kept.paths);
    }

    void controlPower() {
        run_.enter(Phase::Power, 0);
        sca::ascend(sca::PowerControl(problem_), run_.best(), settings_, should_stop_,
                    [&](int iteration, const Plan& plan) {
                        run_.offer(plan);
                        run_.report({.iteration = iteration, .leader = &plan.paths, .recorded = true});
                    });
    }

    Run& run_;
    const PlanOptions& options_ = run_.options();
    const Problem& problem_;
    const ScaSettings& settings_;
    PaperVariant variant_;
    nlp::ShouldStop should_stop_;
    Random random_;
    /// The iterate; every UGV has its starting power here, served or not.
    Plan plan_;
    sca::Shares shares_;
    /// Until the first round of a branch has taken it.
    std::optional<SwarmStart> branched_swarm_;
};

}  // namespace

void runPaperAlgorithm(Run& run, const Paths& first_flight, PaperVariant variant) {
    PaperAlgorithm(run, first_flight, variant).run();
}

}  // namespace radiowing
