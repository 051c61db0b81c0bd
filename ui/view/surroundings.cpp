#include "ui/view/surroundings.h"

#include "ui/support/colours.h"
#include "ui/view/ground_sheet.h"
#include "ui/view/site_layers.h"

namespace radiowing::ui {
namespace {

/// A point of the site's edge, and the direction in which the land goes on from there.
struct EdgePoint {
    Vec2 place;
    Vec2 outwards;
};

/// Anticlockwise. Each corner comes several times, with directions that fan out.
std::vector<EdgePoint> edgeOf(const Box& bounds) {
    constexpr int kStepsOnASide = 80;
    constexpr int kStepsRoundACorner = 5;
    const Ring corners{
        bounds.low.xy(), {bounds.high.x, bounds.low.y}, bounds.high.xy(), {bounds.low.x, bounds.high.y}};
    std::vector<EdgePoint> edge;
    for (int side = 0; side < 4; ++side) {
        const double outwards_rad = (side - 1) * kPi / 2;
        const Vec2 end = corners[(side + 1) % 4];
        for (int step = 0; step < kStepsOnASide; ++step)
            edge.push_back({mix(corners[side], end, 1.0 * step / kStepsOnASide), heading(outwards_rad)});
        for (int step = 0; step < kStepsRoundACorner; ++step)
            edge.push_back({end, heading(outwards_rad + kPi / 2 * step / kStepsRoundACorner)});
    }
    return edge;
}

}  // namespace

QColor distantLandColour() {
    return isDarkTheme() ? 0x262b2f : 0xe9ece6;
}

QColor skyColour() {
    return isDarkTheme() ? 0x131c2b : 0x9fc6ec;
}

Mesh surroundingsMesh(const Scenario& scenario) {
    const Box bounds = siteBounds(scenario);
    const double reach_m = norm(bounds.size().xy()) / 5;
    std::vector<Prism> waters;
    for (const GroundPatch& patch : scenario.ground) {
        if (patch.cover == Cover::Water) waters.push_back({.footprint = patch.outline});
    }
    const std::vector<EdgePoint> edge = edgeOf(bounds);
    std::vector<bool> is_wet;
    for (const EdgePoint& point : edge) {
        const Vec2 within = bounds.grown(-0.5).clamp(atHeight(point.place, 0)).xy();
        is_wet.push_back(
            std::ranges::any_of(waters, [&](const Prism& water) { return covers(water, within); }));
    }
    // For each point of the edge, its vertex there and the one far out.
    std::vector<std::array<Mesh::Vertex, 2>> spokes;
    for (int i = 0; i < countOf(edge); ++i) {
        const auto& [place, outwards] = edge[i];
        // The shore is blurred, or each canal and pier would run on as a stripe.
        constexpr int kBlurred = 7;
        double wet_share = 0;
        for (int step = -kBlurred; step <= kBlurred; ++step)
            wet_share += is_wet[(i + step + countOf(edge)) % countOf(edge)] ? 1.0 / (2 * kBlurred + 1) : 0;
        // It is paler, or in the dark theme darker, than the site, so that the site's edge shows.
        const QColor inner = blend(blend(QColor(0xb9c2ac), coverColour(Cover::Water).darker(112), wet_share),
                                   distantLandColour(), isDarkTheme() ? 0.75 : 0.35);
        const Vec3 foot = scenario.terrain.above(place, 0);
        spokes.push_back(
            {{{foot, inner.rgb()}, {foot + atHeight(outwards * reach_m, 0), distantLandColour().rgb()}}});
    }
    Mesh mesh;
    for (std::size_t i = 0; i < spokes.size(); ++i) {
        const auto& [inner, outer] = spokes[i];
        const auto& [next_inner, next_outer] = spokes[(i + 1) % spokes.size()];
        mesh.triangles.insert(mesh.triangles.end(),
                              {inner, outer, next_outer, inner, next_outer, next_inner});
    }
    return mesh;
}

}  // namespace radiowing::ui
