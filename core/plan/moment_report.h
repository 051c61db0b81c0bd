#pragma once

#include "core/plan/moment.h"

namespace radiowing {

/// A Moment in words, for the window, the command line and the library.
struct MomentReport {
    /// Sentences: whom it serves, and why.
    std::vector<std::string> reasons{};

    struct Line {
        std::string label;
        std::string value;
    };
    /// From the transmit power to the goodput. Empty for a UAV that serves nobody.
    std::vector<Line> budget{};
    /// The limits that bind, and the others.
    std::vector<Line> binding{};
    std::vector<Line> slack{};
    /// A sentence on where else it could be; may be empty.
    std::string elsewhere{};

    /// All of it as plain lines.
    std::vector<std::string> lines() const;
};

MomentReport reportMoment(const Problem& problem, const Moment& moment, const PlaceGains& gains);

}  // namespace radiowing
