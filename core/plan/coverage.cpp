#include "core/plan/coverage.h"

#include "core/plan/rates.h"

namespace radiowing {

std::vector<float> coverageOf(const Problem& problem, const Plan* plan, Quantity quantity, int ugv,
                              int slot) {
    double power_w = problem.scenario.radio.max_power_w;
    std::vector<int> interferers;
    for (int m = 0; plan != nullptr && m < problem.uavCount(); ++m) {
        const int served = plan->schedule(m, slot);
        if (served == ugv) power_w = plan->power_w(ugv, slot);
        if (served != ugv && served != kIdle) interferers.push_back(served);
    }

    std::vector<float> values = *problem.map.fields(ugv, slot);
    for (int cell = 0; cell < countOf(values); ++cell) {
        float& value = values[cell];
        if (std::isinf(value)) value = std::numeric_limits<float>::quiet_NaN();
        if (std::isnan(value) || quantity == Quantity::PathLoss) continue;
        const double signal_w = power_w * gainFromLoss(value);
        double interference_w = 0;
        for (const int n : interferers)
            interference_w += plan->power_w(n, slot) * problem.map.gain(n, slot, cell);
        value = static_cast<float>(quantity == Quantity::Rate
                                       ? rateBpsHz(problem, signal_w, interference_w)
                                       : -lossFromGain(signal_w / (interference_w + problem.noise_w)));
    }
    return values;
}

}  // namespace radiowing
