#pragma once

// What the sections of a briefing are written from.

#include "core/briefing/briefing.h"
#include "core/briefing/guessed_heights.h"
#include "core/io/export/mission_export.h"
#include "core/plan/evaluation.h"
#include "core/plan/job_report.h"

namespace radiowing::briefing {

struct Facts {
    const Result& result;
    const Scenario& scenario;
    const StressReport& stress;
    const BriefingRequest& request;
    Evaluation evaluation;
    /// Nothing if no UGV has data.
    std::optional<JobReport> job{};
    /// Nothing if the plan is not to be flown as missions, or cannot be.
    std::optional<PreparedMissions> missions{};
    Safety safety{};
    std::vector<OverflownGuess> guesses{};

    /// Latitude and longitude, or metres on a site that has no place on Earth.
    std::string placeText(Vec2 point) const;
};

// The flight itself.
Briefing::Section mapSection(const Facts& facts);
Briefing::Section padSection(const Facts& facts);
Briefing::Section timelineSection(const Facts& facts);
Briefing::Section batterySection(const Facts& facts);
Briefing::Section limitSection(const Facts& facts);
Briefing::Section startSection(const Facts& facts);

// What it brings in, and what that rests on.
Briefing::Section deliverySection(const Facts& facts);
Briefing::Section alternativeSection(const Facts& facts);
Briefing::Section guessSection(const Facts& facts);

using Paragraph = Briefing::Paragraph;

}  // namespace radiowing::briefing
