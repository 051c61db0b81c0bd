#pragma once

#include <cmath>
#include <limits>
#include <numbers>

namespace radiowing {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();
inline constexpr double kPi = std::numbers::pi;
inline constexpr double kLn2 = std::numbers::ln2;
inline constexpr double kLightSpeedMps = 299792458.0;
inline constexpr double kFootM = 0.3048;

constexpr double toRadians(double angle_deg) {
    return angle_deg * kPi / 180;
}
constexpr double toDegrees(double angle_rad) {
    return angle_rad * 180 / kPi;
}
constexpr double square(double value) {
    return value * value;
}

/// From `first` at a share of 0 to `last` at 1, by equal factors.
inline double geometricMix(double first, double last, double share) {
    return first * std::pow(last / first, share);
}

inline double gainFromLoss(double loss_db) {
    return std::exp(loss_db * (-std::numbers::ln10 / 10));
}
inline double lossFromGain(double gain) {
    return -10 * std::log10(gain);
}
inline double wattsFromDbm(double power_dbm) {
    return gainFromLoss(30 - power_dbm);
}
inline double dbmFromWatts(double power_w) {
    return 30 - lossFromGain(power_w);
}
/// Thermal noise at 290 K, kTB, with the receiver's own on top. It is rounded to a tenth of a dB.
inline double noiseDbm(double bandwidth_hz, double noise_figure_db) {
    constexpr double kThermalDbmPerHz = -174;
    return std::round(10 * (kThermalDbmPerHz + 10 * std::log10(bandwidth_hz) + noise_figure_db)) / 10;
}

}  // namespace radiowing
