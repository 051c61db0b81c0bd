#include "ui/view/colour_scale.h"

#include <QObject>

#include "core/base/random.h"
#include "core/link/rate_curve.h"
#include "ui/support/text.h"
#include "ui/support/ticks.h"

namespace radiowing::ui {
namespace {

/// Spans a random sample of the map's losses, from the least to the 99.5th percentile, in whole tens of dB.
/// The percentile keeps a few deep shadows from using up the colours.
ColourScale lossScale(const RadioMap& map) {
    // More samples give steadier ends, and take longer after each edit.
    constexpr int kSamples = 8000;
    Random random(0);
    std::vector<float> losses_db;
    for (int i = 0; i < kSamples; ++i) {
        const int field = i % countOf(map.fields.flat());
        const float loss_db =
            map.lossDb(field / map.slotCount(), field % map.slotCount(), random.below(map.grid.cellCount()));
        if (std::isfinite(loss_db)) losses_db.push_back(loss_db);
    }
    if (losses_db.empty()) return {.worst = 10, .best = 0};
    std::ranges::sort(losses_db);
    const double least_db = std::floor(losses_db.front() / 10) * 10;
    const float high_db = losses_db[losses_db.size() * 199 / 200];
    return {.worst = std::max(least_db + 10, std::ceil(high_db / 10) * 10.0), .best = least_db};
}

}  // namespace

ColourScale ColourScale::of(const RadioMap& map, const RadioSettings& radio, Quantity quantity) {
    const ColourScale loss = lossScale(map);
    const double best_snr_db =
        std::max(10.0, -lossFromGain(radio.max_power_w / wattsFromDbm(radio.noise_dbm)) - loss.best);
    if (quantity == Quantity::Sinr) return {.worst = -20, .best = std::ceil(best_snr_db / 20) * 20};
    if (quantity != Quantity::Rate) return loss;
    const RateCurve curve(radio);
    if (!radio.rate_table.empty()) return {.worst = 0, .best = rateUnitOf(radio).of(curve.capBpsHz())};
    const double best_bps_hz = curve.bpsHz(gainFromLoss(-best_snr_db));
    return {.worst = 0, .best = std::min(curve.capBpsHz(), std::ceil(best_bps_hz / 5) * 5)};
}

ColourScale ColourScale::ofGains(std::span<const float> gains) {
    ColourScale scale{.worst = 0, .best = 0, .is_signed = true};
    for (const float gain : gains) {
        scale.worst = std::fmin(scale.worst, gain);
        scale.best = std::fmax(scale.best, gain);
    }
    // Each side has its full colour at its end, which must not make much of a gain too small to have a place
    // on the bar.
    constexpr double kLeastShare = 0.1;
    scale.best = std::max(scale.best, -kLeastShare * scale.worst);
    constexpr double kLeastSpan = 1e-6;
    return scale.best - scale.worst < kLeastSpan ? ColourScale{.worst = -1, .best = 1, .is_signed = true}
                                                 : scale;
}

ColourScale ColourScale::spanning(double new_low, double new_high) const {
    ColourScale scale = *this;
    scale.worst = worst < best ? new_low : new_high;
    scale.best = worst < best ? new_high : new_low;
    return scale;
}

double ColourScale::step() const {
    constexpr double kMostSteps = 7;
    return roundStep((high() - low()) / kMostSteps);
}

QColor ColourScale::colourOf(double value) const {
    const double level = std::clamp((value - worst) / (best - worst), 0.0, 1.0);
    if (is_muted) return blend(QColor(0xd0d3d9), QColor(0xfbfbfc), level);
    const QColor pale(0xf4f0e8);
    if (is_signed && value < 0 && low() < 0)
        return blend(pale, QColor(0xe68f70), std::min(value / low(), 1.0));
    if (is_signed)
        return high() > 0 ? blend(pale, QColor(0x7452b0), std::clamp(value / high(), 0.0, 1.0)) : pale;
    // From this level on the colours are whole.
    constexpr double kWholeLevel = 0.7;
    constexpr double kFaintest = 0.07;
    const double strength =
        fades ? mix(kFaintest, 1.0, std::pow(std::min(level / kWholeLevel, 1.0), 1.2)) : 1;
    return blend(pale, colourAt(colours, level), strength);
}

QString quantityLabel(Quantity quantity, const RadioSettings& radio) {
    if (quantity == Quantity::Sinr) return QObject::tr("SINR (dB)");
    return quantity == Quantity::Rate ? QObject::tr("Rate (%1)").arg(toQt(rateUnitOf(radio).name))
                                      : QObject::tr("Path loss (dB)");
}

}  // namespace radiowing::ui
