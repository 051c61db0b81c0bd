#include "core/autopilot/simulation.h"

#include "core/autopilot/aircraft.h"
#include "core/base/error.h"
#include "core/base/table.h"

namespace radiowing {
namespace {

constexpr double kDayS = 24 * 3600;

/// Takes an aircraft through a mission's items, as its autopilot reads them.
class MissionRunner {
public:
    MissionRunner(const AutopilotMission& mission, const Tuning& tuning, Vec3 from,
                  std::optional<double> clock_s, const Mishaps& mishaps)
        : mission_(mission),
          is_px4_(tuning.autopilot == Autopilot::Px4),
          aircraft_(is_px4_ ? makePx4(tuning, from, mishaps.wind)
                            : makeArduCopter(tuning, from, mishaps.wind)),
          speeds_(tuning),
          default_cruise_mps_(tuning.cruise_mps),
          last_goal_(from),
          clock_s_(clock_s),
          coming_pause_(mishaps.pause) {}

    SimulatedFlight run() {
        SimulatedFlight flight;
        flight.items.resize(mission_.size());
        for (int i = 0; i < countOf(mission_); ++i) {
            if (mission_[i].command == MissionCommand::ChangeSpeed) {
                changeSpeed(mission_[i]);
                continue;
            }
            if (mission_[i].position) fly(i);
            if (coming_pause_ && coming_pause_->at_s < timeS()) {
                standstill_ = {.at_s = coming_pause_->at_s,
                               .duration_s = coming_pause_->duration_s + kResumingS};
                coming_pause_.reset();
            }
            flight.items[i].reached_s = timeS();
            wait(mission_[i]);
            flight.items[i].left_s = timeS();
        }
        flight.track = withStandstill(aircraft_->finish());
        return flight;
    }

private:
    double timeS() const { return aircraft_->timeS() + standstill_.duration_s; }

    void wait(const MissionItem& item) {
        if (coming_pause_ && coming_pause_->at_s < timeS() + waitS(item)) {
            aircraft_->hold(coming_pause_->at_s + coming_pause_->duration_s - timeS());
            coming_pause_.reset();
        }
        aircraft_->hold(waitS(item));
    }

    FlightTrack withStandstill(FlightTrack track) const {
        if (standstill_.duration_s == 0) return track;
        const auto halted = std::ranges::lower_bound(track.time_s, standstill_.at_s) - track.time_s.begin();
        if (halted == countOf(track.time_s)) return track;
        track.time_s.insert(track.time_s.begin() + halted, double{track.time_s[halted]});
        track.position.insert(track.position.begin() + halted, Vec3{track.position[halted]});
        for (double& time_s : std::span(track.time_s).subspan(halted + 1)) time_s += standstill_.duration_s;
        return track;
    }

    /// PX4 treats every kind of speed as a ground speed.
    void changeSpeed(const MissionItem& item) {
        constexpr double kBackToDefault = -2;
        const auto kind = is_px4_ ? SpeedKind::Ground : static_cast<SpeedKind>(item.parameters[0]);
        const double speed_mps = item.parameters[1];
        if (is_px4_ && speed_mps == kBackToDefault) speeds_.cruise_mps = default_cruise_mps_;
        if (speed_mps <= 0) return;
        if (kind == SpeedKind::Climb) {
            speeds_.climb_mps = speed_mps;
        } else if (kind == SpeedKind::Descent) {
            speeds_.descent_mps = speed_mps;
        } else {
            speeds_.cruise_mps = std::min(speed_mps, speeds_.max_speed_mps);
        }
    }

    void fly(int index) {
        const MissionItem& item = mission_[index];
        const Vec3 place = *item.position;
        if (item.command == MissionCommand::TakeOff) {
            aircraft_->takeOff(place.z);
            last_goal_.z = place.z;
            // ArduCopter ignores the place of a take-off.
            if (is_px4_) flyTo({.position = place});
        } else if (item.command == MissionCommand::Land) {
            flyTo({.position = atHeight(place.xy(), last_goal_.z)});
            aircraft_->land(item.ground_m);
            last_goal_.z = item.ground_m;
        } else {
            flyTo({.position = place,
                   .onward = holdS(item) > 0 ? std::nullopt : waypointAfter(index),
                   .radius_m = item.parameters[1]});
        }
    }

    void flyTo(const Goal& goal) {
        aircraft_->flyTo(goal, speeds_);
        last_goal_ = goal.position;
    }

    std::optional<Vec3> waypointAfter(int index) const {
        for (int i = index + 1; i < countOf(mission_); ++i) {
            if (mission_[i].command == MissionCommand::Waypoint) return mission_[i].position;
            if (mission_[i].command != MissionCommand::ChangeSpeed) break;
        }
        return std::nullopt;
    }

    /// ArduCopter stores a hold in whole seconds.
    double holdS(const MissionItem& waypoint) const {
        return std::max(is_px4_ ? waypoint.parameters[0] : std::floor(waypoint.parameters[0]), 0.0);
    }

    double waitS(const MissionItem& item) {
        if (item.command == MissionCommand::Waypoint) return holdS(item);
        if (item.command != MissionCommand::Delay) return 0;
        if (item.parameters[0] > 0) return item.parameters[0];
        return is_px4_ ? 0 : waitForClockS(item);
    }

    /// The time until the clock next matches the item. An item that names only a second matches once a
    /// minute. With a minute it matches once an hour, and with an hour once a day.
    double waitForClockS(const MissionItem& delay) {
        const auto [duration_s, hour, minute, second] = delay.parameters;
        if (hour < 0 && minute < 0 && second < 0) return 0;
        double period_s = 60;
        if (minute >= 0) period_s = 3600;
        if (hour >= 0) period_s = kDayS;
        const double due_s = std::max(hour, 0.0) * 3600 + std::max(minute, 0.0) * 60 + std::max(second, 0.0);
        if (!clock_s_) clock_s_ = due_s - timeS();
        // Rounding must not make a time that is due just now a missed one.
        constexpr double kRoundingS = 1e-6;
        const double ahead_s = due_s - *clock_s_ - timeS();
        return std::max(ahead_s - period_s * std::floor((ahead_s + kRoundingS) / period_s), 0.0);
    }

    const AutopilotMission& mission_;
    bool is_px4_;
    std::unique_ptr<Aircraft> aircraft_;
    Tuning speeds_;
    double default_cruise_mps_;
    Vec3 last_goal_;
    std::optional<double> clock_s_;
    std::optional<Pause> coming_pause_;
    /// A pause on a leg. The aircraft's model knows nothing of it, and its later times are shifted.
    Pause standstill_{.at_s = 0, .duration_s = 0};
};

}  // namespace

void requireFlightEnds(double time_s) {
    if (time_s <= kDayS) return;
    throw InputError("this mission would take more than a day; check its places, speeds, holds and delays");
}

SimulatedFlight simulateMission(const AutopilotMission& mission, const Tuning& tuning, Vec3 from,
                                std::optional<double> clock_s, const Mishaps& mishaps) {
    return MissionRunner(mission, tuning, from, clock_s, mishaps).run();
}

}  // namespace radiowing
