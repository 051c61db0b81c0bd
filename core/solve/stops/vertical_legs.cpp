#include "core/solve/stops/vertical_legs.h"

#include "core/geometry/polyline.h"

namespace radiowing::stops {
namespace {

/// They lie closely round 10 m, where a landing changes its speed.
constexpr std::array kSampledLengthsM{2.0, 3.0, 4.5, 7.0, 10.0, 12.0, 15.0, 20.0, 30.0, 60.0};
constexpr double kVerticalStepS = 0.1;

}  // namespace

VerticalLegs::VerticalLegs(const Tuning& tuning) {
    for (const VerticalLeg kind :
         {VerticalLeg::Climb, VerticalLeg::Descent, VerticalLeg::TakeOff, VerticalLeg::Landing}) {
        std::vector<Sample>& of_kind = samples_.emplace_back();
        for (const double length_m : kSampledLengthsM) {
            const SimulatedFlight flight = flyVertically(kind, length_m, tuning);
            Sample sample{.length_m = length_m, .travel_s = flight.items.back().reached_s, .covered_m = {0}};
            for (int step = 1; (step - 1) * kVerticalStepS < flight.track.time_s.back(); ++step) {
                const double covered_m =
                    distance(flight.track.position.front(), flight.track.at(step * kVerticalStepS));
                const double speed_mps = (covered_m - sample.covered_m.back()) / kVerticalStepS;
                if (speed_mps > sample.fastest_mps) {
                    sample.fastest_mps = speed_mps;
                    sample.fastest_at_s = step * kVerticalStepS;
                }
                sample.covered_m.push_back(covered_m);
            }
            of_kind.push_back(std::move(sample));
        }
    }
}

std::optional<VerticalLegs::Motion> VerticalLegs::motionOf(VerticalLeg kind, double length_m) const {
    const std::vector<Sample>& of_kind = samples_[static_cast<std::size_t>(kind)];
    const auto longer = std::ranges::upper_bound(of_kind, length_m, {}, &Sample::length_m);
    if (longer == of_kind.begin()) return std::nullopt;
    return Motion(*std::prev(longer), length_m);
}

VerticalLegs::Motion::Motion(const Sample& sample, double length_m)
    : sample_(&sample), length_m_(length_m), cruise_s_((length_m - sample.length_m) / sample.fastest_mps) {}

double VerticalLegs::Motion::travelS() const {
    return sample_->travel_s + cruise_s_;
}

double VerticalLegs::Motion::endS() const {
    return (countOf(sample_->covered_m) - 1) * kVerticalStepS + cruise_s_;
}

double VerticalLegs::Motion::shareAt(double elapsed_s) const {
    const double cruised_s = std::clamp(elapsed_s - sample_->fastest_at_s, 0.0, cruise_s_);
    const double covered_m =
        pointAtIndex<double>(sample_->covered_m, std::max(elapsed_s - cruised_s, 0.0) / kVerticalStepS);
    return std::min((covered_m + cruised_s * sample_->fastest_mps) / length_m_, 1.0);
}

}  // namespace radiowing::stops
