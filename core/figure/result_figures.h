#pragma once

#include <span>

#include "core/figure/figure.h"
#include "core/plan/gauge.h"

namespace radiowing {

enum class Chart {
    Timetable,
    Rate,
    Power,
    Speed,
    Turn,
    Convergence,
    Fitness,
    Gantt,
    SlotRate,
    SlotSinr,
    PlanView,
    Backlog,
    Delivery,
    FleetSize,
    Spread
};
inline constexpr std::array<std::string_view, 15> kChartNames{
    "schedule",     "rate",         "power",     "speed",   "turn",     "convergence", "fitness", "gantt",
    "rate-by-slot", "sinr-by-slot", "plan-view", "backlog", "delivery", "fleet-size",  "spread"};

Figure figureOf(const Result& result, Chart chart);

}  // namespace radiowing
