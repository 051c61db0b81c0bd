#include "core/plan/mission_delays.h"

#include <utility>

#include "core/autopilot/simulation.h"
#include "core/scenario/route.h"

namespace radiowing {
namespace {

/// The time at which a UAV should pass a point of its mission, and the time at which it does.
struct MissionPassage {
    double planned_s;
    double real_s;
};

/// Draws when the UAV reaches and leaves each stop. Every leg adds to its lateness, and a hold of fixed
/// length keeps that lateness. A wait for the clock removes it, or makes a whole minute of it.
class PassageDrawer {
public:
    PassageDrawer(const Scenario& scenario, const Stops& stops, double wind_from_deg, Random& random)
        : random_(random),
          rules_(missionRulesOf(scenario, plannedAutopilot(scenario.autopilot).value(), stops)),
          errors_(timingErrorsOf(rules_.tuning.autopilot, scenario.errors)),
          wind_(windFrom(scenario, rules_.tuning.autopilot, wind_from_deg)) {
        if (random.chance(scenario.errors.pause_share))
            pause_ = {.at_s = random.uniform(0, planDurationS(scenario)),
                      .duration_s = scenario.errors.pause_s};
    }

    std::vector<MissionPassage> draw(const Stops& stops) && {
        const std::vector<int> waits_s = clockWaitsS(stops, rules_);
        const double common_s = random_.normal() * errors_.common_leg_s;
        late_s_ = random_.normal() * errors_.start_s;
        for (int i = 0; i < countOf(stops); ++i) {
            if (i > 0) fly(stops[i - 1], stops[i], common_s);
            pass(stops[i].arrive_s);
            stay(stops[i], waits_s[i]);
            // Each sortie is started afresh.
            if (i > 0 && stops[i].is_on_ground && i + 1 < countOf(stops))
                late_s_ = random_.normal() * errors_.start_s;
            pass(stops[i].leave_s);
        }
        return std::move(passages_);
    }

private:
    void pass(double planned_s) {
        const double earliest_s = passages_.empty() ? -kInfinity : passages_.back().real_s;
        passages_.push_back({.planned_s = planned_s, .real_s = std::max(planned_s + late_s_, earliest_s)});
    }

    /// The pause, if it begins before the UAV is at this planned time. It is given only once.
    std::optional<Pause> takePauseBefore(double planned_s) {
        if (!pause_ || pause_->at_s >= planned_s + late_s_) return std::nullopt;
        return std::exchange(pause_, std::nullopt);
    }

    void fly(const Stop& from, const Stop& to, double common_s) {
        // Gusts vary the wind by this share of itself, and last this long. A leg feels their mean.
        constexpr double kGustShare = 0.25;
        constexpr double kGustS = 5;
        const double gusts = std::max((to.arrive_s - from.leave_s) / kGustS, 1.0);
        Wind felt = wind_;
        felt.velocity_mps = wind_.velocity_mps * (1 + kGustShare * random_.normal() / std::sqrt(gusts));
        late_s_ +=
            common_s + random_.normal() * errors_.leg_s + windDelayS(from.position, to, rules_.tuning, felt);
        if (const std::optional<Pause> pause = takePauseBefore(to.arrive_s))
            late_s_ += pause->duration_s + kResumingS;
    }

    void stay(const Stop& stop, int wait_s) {
        if (stop.is_on_ground) {
            takePauseBefore(stop.leave_s);
            return;
        }
        if (const std::optional<Pause> pause = takePauseBefore(stop.leave_s - wait_s))
            late_s_ += pause->duration_s +
                       std::fmod(std::max(pause->at_s - stop.arrive_s - late_s_, 0.0), rules_.most_hold_s);
        if (wait_s == 0) return;
        constexpr double kMinuteS = 60;
        late_s_ = kMinuteS * std::ceil((late_s_ - wait_s) / kMinuteS);
        if (const std::optional<Pause> pause = takePauseBefore(stop.leave_s))
            late_s_ = kMinuteS * std::ceil((pause->at_s + pause->duration_s - stop.leave_s) / kMinuteS);
    }

    Random& random_;
    MissionRules rules_;
    TimingErrors errors_;
    Wind wind_;
    std::optional<Pause> pause_;
    double late_s_ = 0;
    std::vector<MissionPassage> passages_;
};

/// The planned time of the point that the UAV has reached at `real_s`, by linear interpolation.
double plannedTimeReachedS(const std::vector<MissionPassage>& passages, double real_s) {
    const auto next = std::ranges::upper_bound(passages, real_s, {}, &MissionPassage::real_s);
    if (next == passages.begin()) return 0;
    const MissionPassage& last = *std::prev(next);
    if (next == passages.end()) return last.planned_s;
    return std::lerp(last.planned_s, next->planned_s, (real_s - last.real_s) / (next->real_s - last.real_s));
}

}  // namespace

void drawMissionClock(const Scenario& scenario, const Stops& stops, double wind_from_deg, Random& random,
                      std::span<double> clock) {
    const std::vector<MissionPassage> passages =
        PassageDrawer(scenario, stops, wind_from_deg, random).draw(stops);
    for (int t = 0; t < countOf(clock); ++t) {
        const double planned_s = plannedTimeReachedS(passages, t * scenario.slot_s);
        clock[t] = std::min(planned_s / scenario.slot_s, countOf(clock) - 1.0);
    }
}

}  // namespace radiowing
