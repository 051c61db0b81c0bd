#include "core/solve/paper_algorithm.h"

#include <utility>

#include "core/solve/flight/path_repair.h"
#include "core/solve/sca/max_min.h"
#include "core/solve/sca/power_control.h"
#include "core/solve/sca/relaxed_scheduling.h"
#include "core/solve/sca/warm_start.h"
#include "core/solve/schedule/schedulers.h"
#include "core/solve/swarm/population.h"

namespace radiowing {
namespace {

class PaperAlgorithm {
public:
    PaperAlgorithm(Run& run, const Paths& first_flight, PaperVariant variant)
        : run_(run),
          problem_(run.problem()),
          settings_(problem_.scenario.sca),
          variant_(variant),
          should_stop_(run.shouldStop()),
          random_(run.options().seed),
          plan_(problem_.idlePlan(first_flight,
                                  problem_.scenario.radio.max_power_w / (variant.fixed_power ? 2 : 1))) {}

    void run() {
        // Something to keep, should the run be stopped at once.
        plan_.schedule = roundRobinSchedule(LinkBudget(problem_, plan_));
        run_.offer(plan_);
        run_.report({.leader = &plan_.paths, .recorded = true});

        double rate_before = 0;
        for (int round = 0; round < settings_.rounds && !run_.stopped(); ++round) {
            schedule(round);
            const Paths warm_start = variant_.warm_start ? warmStart(round) : Paths();
            searchPaths(round, warm_start);
            plan_.paths = run_.best().paths;
            plan_.schedule = run_.best().schedule;
            const double rate = sca::minServedRate(run_.bestRates());
            if (rate - std::exchange(rate_before, rate) < settings_.tolerance * rate) break;
        }
        if (!variant_.fixed_power) controlPower();
    }

private:
    Schedule scheduleBySca(const LinkBudget& budget) {
        const sca::RelaxedScheduling relaxed(budget);
        shares_ = sca::ascend(relaxed, relaxed.startFrom(shares_), settings_, should_stop_,
                              [&](int iteration, const sca::Shares&) {
                                  run_.report({.iteration = iteration, .leader = &plan_.paths});
                              });
        const Schedule rounded = relaxed.round(shares_);
        if (!settings_.rebalance) return rounded;
        const Schedule fresh = rebalanced(budget, rounded, should_stop_);
        const Schedule kept = rebalanced(budget, plan_.schedule, should_stop_);
        return isFairer(budget.ugvRates(kept), budget.ugvRates(fresh)) ? kept : fresh;
    }

    void schedule(int round) {
        run_.enter(Stage::Scheduling, round);
        const LinkBudget budget(problem_, plan_);
        plan_.schedule = variant_.round_robin ? roundRobinSchedule(budget) : scheduleBySca(budget);
        run_.offer(plan_);
    }

    Paths warmStart(int round) {
        run_.enter(Stage::WarmStart, round);
        return sca::ascend(sca::WarmStart(problem_, plan_), plan_.paths, settings_, should_stop_,
                           [&](int iteration, const Paths& paths) {
                               run_.report({.iteration = iteration, .leader = &paths});
                           });
    }

    std::unique_ptr<Population> populate(const Paths& warm_start) {
        std::vector<Particle> start = warm_start.empty() ? coldSwarm(problem_, plan_.paths, random_)
                                                         : warmSwarm(problem_, warm_start, random_);
        // The best paths so far take part, so that a round builds on the one before.
        start.back().paths = plan_.paths;
        if (variant_.search == PaperVariant::Search::Genetic)
            return makeGeneticPopulation(problem_, plan_, std::move(start));
        return makeSwarm(problem_, plan_, std::move(start),
                         variant_.search == PaperVariant::Search::SwarmWithCrossAndMutation);
    }

    void offerRepaired(Paths paths) {
        constexpr int kSweeps = 200;
        if (repairPaths(problem_, paths, problem_.uavCount(), kSweeps))
            run_.offer({std::move(paths), plan_.schedule, plan_.power_w});
    }

    void searchPaths(int round, const Paths& warm_start) {
        run_.enter(Stage::Swarm, round);
        if (!warm_start.empty()) offerRepaired(warm_start);
        if (run_.stopped()) return;
        const std::unique_ptr<Population> population = populate(warm_start);
        double offered_fitness = -kInfinity;
        for (int iteration = 0; iteration < problem_.scenario.swarm.iterations && !run_.stopped();
             ++iteration) {
            population->advance(random_);
            const Particle& leader = population->best();
            if (leader.fitness.total > offered_fitness) offerRepaired(leader.paths);
            offered_fitness = leader.fitness.total;
            offerFlyable(population->particles());
            run_.report({.iteration = iteration,
                         .leader = &leader.paths,
                         .warm_start = warm_start.empty() ? nullptr : &warm_start,
                         .particles = population->particles(),
                         .recorded = true},
                        leader.fitness.total);
        }
    }

    /// The leader often breaks a rule, and a particle behind it may beat its repair.
    void offerFlyable(std::span<const Particle> particles) {
        for (const Particle& particle : particles) {
            const double rate = particle.fitness.rate_sum / problem_.slotCount();
            if (particle.fitness.flyable() && rate > sca::minServedRate(run_.bestRates()) + kRuleTolerance)
                offerRepaired(particle.paths);
        }
    }

    void controlPower() {
        run_.enter(Stage::Power, 0);
        sca::ascend(sca::PowerControl(problem_), run_.best(), settings_, should_stop_,
                    [&](int iteration, const Plan& plan) {
                        run_.offer(plan);
                        run_.report({.iteration = iteration, .leader = &plan.paths, .recorded = true});
                    });
    }

    Run& run_;
    const Problem& problem_;
    const ScaSettings& settings_;
    PaperVariant variant_;
    nlp::ShouldStop should_stop_;
    Random random_;
    /// The iterate; every UGV has its starting power here, served or not.
    Plan plan_;
    sca::Shares shares_;
};

}  // namespace

void runPaperAlgorithm(Run& run, const Paths& first_flight, PaperVariant variant) {
    PaperAlgorithm(run, first_flight, variant).run();
}

}  // namespace radiowing
