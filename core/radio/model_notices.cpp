#include "core/radio/model_notices.h"

#include <fmt/core.h>

#include "core/radio/materials.h"

namespace radiowing {

std::vector<std::string> modelNotices(const Scenario& scenario) {
    // The frequencies that 3GPP's rural model covers.
    constexpr double kLowestHz = 0.5e9;
    constexpr double kHighestHz = 7e9;
    constexpr double kSameBandShare = 0.1;
    const double frequency_hz = scenario.radio.frequency_hz;
    std::vector<std::string> notices = materialNotices(scenario);
    if (scenario.tracer.model == RadioModel::Geometric) {
        notices.emplace_back(
            "tracer.model is geometric, whose shadows are about 10 dB deeper than measured ones; set it to "
            "hybrid for rates to expect in the field");
    } else if (frequency_hz < kLowestHz || frequency_hz > kHighestHz) {
        notices.push_back(fmt::format(
            "scattering and clutter rest on data from 0.5 to 7 GHz and are extrapolated to {:g} GHz",
            frequency_hz / 1e9));
    }
    const std::optional<Calibration>& calibration = scenario.calibration;
    if (calibration && scenario.tracer.model == RadioModel::Geometric) {
        notices.emplace_back("the geometric model does not use the scenario's calibration");
    } else if (calibration && std::abs(calibration->frequency_hz / frequency_hz - 1) > kSameBandShare) {
        notices.push_back(fmt::format("the calibration was made at {:g} GHz, and may not hold at {:g} GHz",
                                      calibration->frequency_hz / 1e9, frequency_hz / 1e9));
    }
    return notices;
}

}  // namespace radiowing
