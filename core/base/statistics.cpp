#include "core/base/statistics.h"

#include <algorithm>
#include <array>
#include <numeric>

#include "core/base/table.h"
#include "core/base/units.h"

namespace radiowing {
namespace {

/// The 97.5th percentile of Student's t. Beyond the table, Fisher's series (Abramowitz and Stegun
/// 26.7.5) is good to three decimals.
double studentT(int freedom) {
    constexpr std::array kFew{12.7062, 4.3027, 3.1824, 2.7764, 2.5706};
    if (freedom <= countOf(kFew)) return kFew[freedom - 1];
    const double inverse = 1.0 / freedom;
    return 1.959964 + inverse * (2.372272 + inverse * (2.822499 + inverse * (2.555850 + inverse * 1.589534)));
}

}  // namespace

double quantile(std::vector<double> values, double share) {
    std::ranges::sort(values);
    const double at = share * (countOf(values) - 1);
    const double below = values[static_cast<std::size_t>(at)];
    const double above = values[static_cast<std::size_t>(std::ceil(at))];
    return below == above ? below : std::lerp(below, above, at - std::floor(at));
}

void normaliseWeights(std::span<double> weights) {
    const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
    for (double& weight : weights)
        weight = total > 0 ? weight / total : 1 / static_cast<double>(weights.size());
}

Estimate estimateMean(std::span<const double> values) {
    const int count = countOf(values);
    const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
    if (count < 2) return {mean, 0};
    double squares = 0;
    for (const double value : values) squares += square(value - mean);
    return {mean, studentT(count - 1) * std::sqrt(squares / (count - 1) / count)};
}

}  // namespace radiowing
