#include "core/io/city/appearance.h"

#include <fmt/core.h>

#include <map>

#include "core/geometry/clipping.h"
#include "core/io/city/plan_shapes.h"
#include "core/scenario/shells.h"

namespace radiowing::city {
namespace {

std::vector<Ring> outlinesOfFaces(const std::vector<const Triangle*>& faces) {
    constexpr double kToleranceM = 0.1;
    constexpr double kLeastAreaM2 = 1;
    const auto isSpeck = [](const Ring& ring) { return std::abs(signedArea(ring)) < kLeastAreaM2; };
    const PlanShapes shapes;
    std::vector<PlanShapes::Shape> triangles;
    for (const Triangle* face : faces) {
        PlanShapes::Shape hull = shapes.hullOf({face->corners.begin(), face->corners.end()});
        if (shapes.hasArea(hull)) triangles.push_back(std::move(hull));
    }
    std::vector<Ring> outlines;
    for (Prism& area : shapes.outlinesOf(shapes.united(std::move(triangles)))) {
        if (isSpeck(area.footprint)) continue;
        std::erase_if(area.holes, isSpeck);
        std::ranges::move(withoutHoles(shapes.simplified(area, kToleranceM)), std::back_inserter(outlines));
    }
    return outlines;
}

}  // namespace

bool hasSlopedFaces(const Solid& solid) {
    // The cosines of 3° and of 87°.
    constexpr double kLevel = 0.9986;
    constexpr double kUpright = 0.05;
    return std::ranges::any_of(solid.mesh, [](const Triangle& triangle) {
        const double cosine = std::abs(unit(triangle.areaNormal()).z);
        return cosine > kUpright && cosine < kLevel;
    });
}

Shell shellOf(const Solid& solid, std::span<const Building> prisms, double datum_m) {
    Shell shell{.stands_for = {}, .base_m = prisms.front().base_m};
    for (const Building& prism : prisms) shell.stands_for.push_back(markOf(prism.shape));
    std::map<int, int> index_of_welded;
    for (const Triangle& triangle : solid.mesh) {
        std::array<int, 3>& indices = shell.triangles.emplace_back();
        for (int corner = 0; corner < 3; ++corner) {
            const auto [entry, is_new] =
                index_of_welded.emplace(triangle.welded[corner], countOf(shell.vertices));
            const Vec3 point = triangle.corners[corner];
            if (is_new)
                shell.vertices.push_back(
                    atHeight(toCentimetre(point.xy()), std::round((point.z - datum_m) * 100) / 100));
            indices[corner] = entry->second;
        }
    }
    return shell;
}

std::vector<GroundPatch> patchesOf(const Mesh& ground, const std::vector<Part>& parts, Report& report) {
    std::vector<std::optional<Cover>> covers(parts.size());
    std::ranges::transform(parts, covers.begin(), coverOf);
    std::map<Cover, std::vector<const Triangle*>> faces_of;
    for (const Triangle& triangle : ground) {
        if (const std::optional<Cover> cover = covers[triangle.part]) faces_of[*cover].push_back(&triangle);
    }
    std::vector<GroundPatch> patches;
    for (const auto& [cover, faces] : faces_of) {
        try {
            for (Ring& outline : outlinesOfFaces(faces)) patches.push_back({std::move(outline), cover});
        } catch (const PlanShapes::Failure&) {
            noteWarning(report,
                        fmt::format("the model's {} is not drawn, since its faces could not be united",
                                    kCoverNames[static_cast<std::size_t>(cover)]));
        }
    }
    return patches;
}

}  // namespace radiowing::city
