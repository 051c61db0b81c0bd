#pragma once

// A job's outcome in the user's terms. Every front end shows these sentences.

#include "core/plan/delivery.h"
#include "core/plan/result.h"

namespace radiowing {

/// Why some of a UGV's data does not arrive.
enum class MissCause { OutOfRange, AirIsFull, NoTime };
inline constexpr std::array<std::string_view, 3> kMissCauseNames{"out_of_range", "air_is_full", "no_time"};

struct MissedData {
    int ugv;
    MissCause cause;
    /// When its data is first dropped. Nothing if it is only left over at the end.
    std::optional<double> first_drop_s;
};

struct JobReport {
    /// Such as "All data arrives; the oldest is 12 s late". Like the other sentences, it has no full stop.
    std::string headline;
    DataFlow flow;
    /// The greatest weighted loss comes first.
    std::vector<MissedData> misses;
    /// The answer of a search for the smallest fleet; empty if the plan came from none.
    std::string sizing_line;
    /// A sentence for each of the first few.
    std::vector<std::string> miss_lines;
    /// What the bound proves, or that there is none. Empty if the plan is for the min rate.
    std::string bound_line;
};

/// `delivery` is that of the result's plan. A few links are traced for each UGV that misses data.
JobReport reportJob(const Result& result, const Delivery& delivery);

}  // namespace radiowing
