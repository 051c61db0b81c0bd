#pragma once

#include <vector>

#include "core/geometry/vector.h"

namespace radiowing {

/// The positions of a UAV in a simulated or logged flight. There is at least one, and the times increase.
struct FlightTrack {
    std::vector<double> time_s;
    std::vector<Vec3> position;

    void add(double at_s, Vec3 point) {
        time_s.push_back(at_s);
        position.push_back(point);
    }

    /// Adds the part of another track that comes after this one's end.
    void append(const FlightTrack& later) {
        for (std::size_t i = 0; i < later.time_s.size(); ++i) {
            if (time_s.empty() || later.time_s[i] > time_s.back()) add(later.time_s[i], later.position[i]);
        }
    }

    /// The position at a time, by linear interpolation. Before the first time and after the last, the UAV
    /// stands still.
    Vec3 at(double at_s) const {
        const auto after = static_cast<std::size_t>(std::ranges::upper_bound(time_s, at_s) - time_s.begin());
        if (after == 0) return position.front();
        if (after == time_s.size()) return position.back();
        const double share = (at_s - time_s[after - 1]) / (time_s[after] - time_s[after - 1]);
        return mix(position[after - 1], position[after], share);
    }

    /// Shifts all times so that `origin_s` becomes time 0.
    void countFrom(double origin_s) {
        for (double& at_s : time_s) at_s -= origin_s;
    }
};

}  // namespace radiowing
