#pragma once

#include <span>

#include "core/figure/figure.h"
#include "core/plan/result.h"

namespace radiowing {

/// Those up to Turn run over the mission's time.
enum class Chart { Timetable, Rate, Power, Speed, Turn, Convergence, Fitness };
inline constexpr std::array<std::string_view, 7> kChartNames{"schedule", "rate",        "power",  "speed",
                                                             "turn",     "convergence", "fitness"};

Figure figureOf(const Result& result, Chart chart);

/// These two also serve a run that has no result yet.
Figure convergenceFigure(std::span<const HistoryPoint> history);
Figure fitnessFigure(std::span<const HistoryPoint> history);

}  // namespace radiowing
