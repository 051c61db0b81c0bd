#pragma once

#include "core/radio/section.h"

namespace radiowing {

/// Below this Fresnel-Kirchhoff parameter an edge costs nothing (ITU-R P.526).
inline constexpr double kClearNu = -0.78;
/// What rounding can make of the parameter of an edge that lies exactly on the path.
inline constexpr double kGrazingNu = 1e-4;

/// How far the roofs intrude into the direct path, as Fresnel-Kirchhoff parameters: positive when they block
/// it.
struct Intrusion {
    /// Of Bullington's equivalent edge, where the horizons of the two antennas meet.
    double nu = kClearNu;
    /// Of the real edge that intrudes most.
    double single_nu = kClearNu;
    /// The equivalent edge: along the section, and height.
    Vec2 apex{};

    /// A path that grazes an edge, to within rounding, is blocked.
    bool blocks() const { return nu > -kGrazingNu; }
};

/// The roofs and ridges between a source and one column.
class RoofProfile {
public:
    RoofProfile(const RadioScene& scene, const Source& source)
        : scene_(scene), source_(source), per_wavelength_(1 / scene.wavelength_m) {}

    /// The section must be one straight leg, to `column`. The terrain's ridges, as (along it, z), count as
    /// roof edges do.
    void assign(const Section& section, Vec2 column, std::span<const Vec2> ridges);
    Intrusion intrusionAt(double height_m) const;
    /// Whether the path may pass under anything.
    bool hasScreens() const { return !screens_.empty(); }

private:
    /// Points are (along the section, height above the antenna); `side` is 1 for an edge that the
    /// path must pass above, -1 for one it must pass below.
    double nuOf(Vec2 edge, Vec2 target, double side) const;
    double nuOfExcess(double signed_excess_m) const;
    Intrusion overRoofs(Vec2 target) const;
    bool restsOnSomething(const Section::Span& span, Vec2 column) const;

    const RadioScene& scene_;
    const Source& source_;
    double per_wavelength_;
    double range_m_ = 0;
    /// The upper hull of the roof edges, as seen from the antenna: no other edge can matter.
    std::vector<Vec2> hull_;
    /// From the antenna to each of them.
    std::vector<double> to_hull_m_;
    /// Raised parts with open air beneath them.
    std::vector<Section::Span> screens_;
};

}  // namespace radiowing
