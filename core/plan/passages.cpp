// The nearest sample of a track may be the wrong one, because a path can visit a place more than once. So
// this uses a form of dynamic time warping (Sakoe and Chiba, "Dynamic programming algorithm optimization for
// spoken word recognition", 1978). It matches the places to samples in order, with the least sum of their
// distances and of the changes in lateness from each place to the next. Without the second part, a pass
// minutes later would win by being a little nearer.

#include "core/plan/passages.h"

#include <cstdint>
#include <deque>

#include "core/base/table.h"

namespace radiowing {
namespace {

/// A track is resampled at this step, which is the resolution of the measured lateness. A long track gets a
/// longer step, since time and memory grow with the number of samples times the number of places.
constexpr double kMatchingStepS = 0.1;
constexpr int kMostMatchedSamples = 20'000;
/// The distances that cost as much as a second's change in lateness, and as a second off the planned time.
/// The second is small, so it only decides between two matchings that are equally good.
constexpr double kSteadinessMps = 0.5;
constexpr double kPunctualityMps = 0.001;
/// What a place costs that a track which ends early has not got to.
constexpr double kUnreachedM = 6;

/// For each sample j, the sample k <= j of the place before that has the least
/// cost[k] + price * |j - k - steps|. The two sides of that V are a running minimum and a sliding one.
void chooseEarlierSamples(std::span<const double> cost, int steps, double price,
                          std::span<std::uint16_t> chosen) {
    int slower = -1;
    std::deque<int> faster;
    for (int j = 0; j < countOf(cost); ++j) {
        const int even = j - steps;
        if (even >= 0 && (slower < 0 || cost[even] <= cost[slower] + price * (even - slower))) slower = even;
        while (!faster.empty() && cost[faster.back()] >= cost[j] + price * (j - faster.back()))
            faster.pop_back();
        faster.push_back(j);
        while (faster.front() < even) faster.pop_front();
        const auto total = [&](int k) { return cost[k] + price * std::abs(even - k); };
        chosen[j] = static_cast<std::uint16_t>(
            slower >= 0 && total(slower) <= total(faster.front()) ? slower : faster.front());
    }
}

/// Sets the real times, and returns how many of the places the track gets to.
int match(std::span<Passages::Passage> places, const FlightTrack& track, bool may_end_early) {
    const double first_s = track.time_s.front();
    const double span_s = track.time_s.back() - first_s;
    const double step_s = std::max(kMatchingStepS, span_s / kMostMatchedSamples);
    std::vector<Vec3> samples(static_cast<std::size_t>(span_s / step_s) + 1);
    const int last = countOf(samples) - 1;
    for (int j = 0; j <= last; ++j) samples[j] = track.at(first_s + j * step_s);

    // cost[j] is the least sum so far, with the latest place at sample j.
    std::vector<double> cost(samples.size());
    std::vector<double> before = cost;
    Table<std::uint16_t> earlier(countOf(places), countOf(samples));
    int reached = 0;
    int sample = 0;
    double least = may_end_early ? kUnreachedM * countOf(places) : kInfinity;
    for (int i = 0; i < countOf(places); ++i) {
        std::swap(cost, before);
        const auto steps = static_cast<int>(std::lround(
            std::min<double>((places[i].planned_s - places[std::max(i - 1, 0)].planned_s) / step_s, last)));
        const double price = kSteadinessMps * step_s;
        chooseEarlierSamples(before, steps, price, earlier.row(i));
        for (int j = 0; j <= last; ++j) {
            // A sample stands for the track up to half-way to its neighbours. By the samples alone, a slow
            // pass would seem nearer than a fast one.
            const Vec3 nearest =
                nearestOnSegment(places[i].place, mix(samples[j], samples[std::max(j - 1, 0)], 0.5),
                                 mix(samples[j], samples[std::min(j + 1, last)], 0.5));
            cost[j] = before[earlier(i, j)] + price * std::abs(j - steps - earlier(i, j)) +
                      distance(places[i].place, nearest) +
                      kPunctualityMps * std::abs(first_s + j * step_s - places[i].planned_s);
        }
        const int left = countOf(places) - 1 - i;
        const auto best = std::ranges::min_element(cost);
        if ((left > 0 && !may_end_early) || *best + kUnreachedM * left >= least) continue;
        least = *best + kUnreachedM * left;
        reached = i + 1;
        sample = static_cast<int>(best - cost.begin());
    }
    for (int i = reached - 1; i >= 0; --i) {
        places[i].real_s = first_s + sample * step_s;
        sample = earlier(i, sample);
    }
    if (!may_end_early) return reached;
    // A place just beyond the track's end is matched to its last sample, or to where it has come to rest.
    const auto isBeyond = [&](int i) {
        if (places[i].real_s > first_s + (last - 0.5) * step_s) return true;
        const Vec3 place = places[i].place;
        const double off_m = distance(place, track.at(places[i].real_s));
        const double nearer_m = i > 0 ? distance(places[i - 1].place, samples.back()) : 0;
        return distance(place, samples.back()) > nearer_m &&
               distance(track.at(places[i].real_s), samples.back()) < off_m / 2;
    };
    while (reached > 0 && isBeyond(reached - 1)) --reached;
    return reached;
}

}  // namespace

Passages::Passages(std::span<const Vec3> path, double slot_s, int first_slot, double moving_mps,
                   const FlightTrack& track, bool may_end_early)
    : track_end_s_(track.time_s.back()) {
    for (int t = first_slot; t + 1 < countOf(path); ++t) {
        const double planned_s = (t + 0.5) * slot_s;
        const bool is_logged = planned_s >= track.time_s.front() || track.time_s.front() <= slot_s;
        if (is_logged && distance(path[t], path[t + 1]) >= moving_mps * slot_s)
            passed_.push_back({.place = mix(path[t], path[t + 1], 0.5), .planned_s = planned_s});
    }
    const int reached = match(passed_, track, may_end_early);
    if (reached < countOf(passed_)) next_planned_s_ = passed_[reached].planned_s;
    passed_.resize(reached, {.place = {}, .planned_s = 0});
}

double Passages::lateAtS(double real_s) const {
    real_s = std::min(real_s, track_end_s_);
    const auto next = std::ranges::upper_bound(passed_, real_s, {}, &Passage::real_s);
    if (next == passed_.end())
        return std::max(passed_.empty() ? 0 : passed_.back().lateS(), real_s - next_planned_s_);
    // It cannot have been late for longer than it has been waiting to set off.
    if (next == passed_.begin()) return std::min(next->lateS(), std::max(real_s - next->planned_s, 0.0));
    const Passage& last = next[-1];
    return std::lerp(last.lateS(), next->lateS(), (real_s - last.real_s) / (next->real_s - last.real_s));
}

}  // namespace radiowing
