#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace radiowing {

enum class AntennaKind { Isotropic, Dipole, Monopole, Pattern };
inline constexpr std::array<std::string_view, 4> kAntennaNames{"isotropic", "dipole", "monopole", "pattern"};
/// Those before Pattern need nothing more said about them.
inline constexpr int kBuiltInAntennas = 3;

/// A measured antenna as a Planet file gives it: two cuts, each in dB below the peak, at equal steps round a
/// full circle.
struct AntennaPattern {
    std::string name{};
    double gain_dbi = 0;
    /// From straight ahead, clockwise as seen from above.
    std::vector<double> horizontal_db{};
    /// From the horizon ahead, downwards first.
    std::vector<double> vertical_db{};

    bool empty() const { return vertical_db.empty(); }
    bool operator==(const AntennaPattern&) const = default;
};

}  // namespace radiowing
