#include "core/figure/calibration_figure.h"

#include <fmt/core.h>

#include "core/base/error.h"

namespace radiowing {

Figure calibrationFigure(const Scenario& scenario) {
    if (!scenario.calibration || scenario.calibration->links.empty())
        throw InputError("the scenario has no calibration; make one with radiowing-cli calibrate");
    const Calibration& calibration = *scenario.calibration;
    Series before =
        seriesOfRun(fmt::format("Before: {:.1f} dB", calibration.error_before_db), 4, Series::Style::Cloud);
    Series after =
        seriesOfRun(fmt::format("After: {:.1f} dB", calibration.error_after_db), 0, Series::Style::Cloud);
    for (const SurveyedLink& link : calibration.links) {
        before.points.push_back({link.measured_db, link.before_db});
        after.points.push_back({link.measured_db, link.after_db});
    }
    const auto [least, most] = std::ranges::minmax(calibration.links, {}, &SurveyedLink::measured_db);
    const Series equal{"No error",
                       kLimitColour,
                       Series::Style::Dashed,
                       {{least.measured_db, least.measured_db}, {most.measured_db, most.measured_db}}};
    return {"Measured loss, mean of each place (dB)", "Predicted when held out (dB)", {before, after, equal}};
}

}  // namespace radiowing
