#pragma once

#include <string>

#include "core/radio/links.h"

namespace radiowing {

struct Measurement {
    Link link;
    /// Where the transmit power is not known: minus the received power, which is the loss less a constant.
    double loss_db = 0;
    /// Which of Survey::unknown_offsets it shares.
    int offset = 0;
};

/// Its links may point into the scenario that it was read for.
struct Survey {
    std::string name;
    std::vector<Measurement> measurements{};
    /// A label for each transmit power that has to be fitted; none if the losses are known outright.
    std::vector<std::string> unknown_offsets{};
};

}  // namespace radiowing
