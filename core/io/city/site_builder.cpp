#include "core/io/city/site_builder.h"

#include <fmt/core.h>

#include <set>

#include "core/base/error.h"
#include "core/base/notice.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/io/city/appearance.h"
#include "core/io/city/ground_faces.h"
#include "core/io/city/stepped_prisms.h"
#include "core/scenario/ground.h"
#include "core/scenario/limits.h"

namespace radiowing::city {
namespace {

/// The foot of a solid is its lowest z. A solid is aloft if its foot is this far above the ground or above
/// the feet around it. A lower limit leaves more gaps open, also those that are only errors of the model.
constexpr double kAloftM = 2;

double centimetres(double length_m) {
    return std::round(length_m * 100) / 100;
}

class SiteBuilder {
public:
    SiteBuilder(const Model& model, ImportedSite& site)
        : parts_(model.parts), scenario_(site.scenario), report_(site.report) {}

    double build(Mesh mesh) {
        const double lowest_m = boundsOfMesh(mesh).low.z;
        findGround(mesh);
        HeightMap ground = groundMapOf(mesh);
        Mesh standing;
        for (const Triangle& triangle : mesh) {
            if (triangle.kind == Kind::Ground) {
                ground_faces_.push_back(triangle);
            } else if (triangle.isBuilt() || !isSunk(triangle, ground)) {
                standing.push_back(triangle);
            }
        }
        solids_ = solidsOf(standing, parts_);
        if (countOf(solids_) > limits::kBuildings)
            throw InputError(fmt::format("the model has {} separate solids, and the limit is {}",
                                         solids_.size(), limits::kBuildings));
        addFeet(ground);
        datum_m_ = lowest_m;
        if (std::isfinite(std::ranges::max(ground.levelsM().flat()))) layTerrain(ground.filled());
        describeGround();
        chooseGroundMaterial();
        addSolids();
        keepShells();
        scenario_.ground = patchesOf(ground_faces_, parts_, report_);
        chooseArea();
        return datum_m_;
    }

private:
    /// Where the model has no ground, the feet of the solids give the ground's level. The first pass finds
    /// the lowest foot at each node. The second pass leaves out the solids that stand on others, such as
    /// chimneys.
    void addFeet(HeightMap& ground) {
        // Within this distance of the model's own ground, interpolating that ground is preferred.
        constexpr double kNearGroundM = 10;
        // A flatter solid may be a loose roof or floor, at any height.
        constexpr double kLeastSolidHeightM = 1;
        constexpr double kTouchesFootM = 0.1;
        std::vector<const Solid*> without_ground;
        HeightMap lowest_feet = ground;
        for (const Solid& solid : solids_) {
            if (parts_[solid.part].kind == Kind::Bridge || solid.bounds.size().z < kLeastSolidHeightM ||
                std::isfinite(ground.highestAround(solid.bounds.grown(kNearGroundM))))
                continue;
            without_ground.push_back(&solid);
            lowest_feet.lowerAround(solid.bounds, solid.bounds.low.z);
        }
        for (const Solid* solid : without_ground) {
            const double foot_m = solid->bounds.low.z;
            if (foot_m > lowest_feet.highestAround(solid->bounds) + kAloftM) continue;
            ++feet_count_;
            for (const Triangle& triangle : solid->mesh) {
                if (triangle.bounds().low.z < foot_m + kTouchesFootM)
                    ground.lowerAround(triangle.bounds(), foot_m);
            }
        }
    }

    void layTerrain(const Terrain& ground) {
        // Ground that rises less than this counts as flat and gets no terrain, which makes tracing faster.
        constexpr double kLevelWithinM = 0.25;
        datum_m_ = ground.levels().lowest_m;
        if (ground.levels().riseM() <= kLevelWithinM) {
            // Modellers sink a ground plane a little, so that it does not flicker with floors at 0.
            if (datum_m_ < 0 && datum_m_ > -kLevelWithinM / 2) datum_m_ = 0;
            return;
        }
        Table<double> levels_m = ground.nodeLevelsM();
        for (double& level_m : levels_m.flat()) level_m = centimetres(level_m - datum_m_);
        scenario_.terrain = Terrain(ground.cornerM(), ground.cellM(), std::move(levels_m));
    }

    void describeGround() {
        constexpr double kLeastReportedErrorM = 1;
        const Terrain& terrain = scenario_.terrain;
        if (terrain.hasNodes() && feet_count_ > 0)
            noteGuess(
                report_,
                fmt::format("the model has no ground at {} solid(s), so it is interpolated from their feet",
                            feet_count_),
                "⟦--terrain⟧");
        std::set<std::string> flat_plants;
        double highest_m = 0;
        for (const Triangle& triangle : ground_faces_) {
            if (parts_[triangle.part].kind == Kind::Vegetation)
                flat_plants.insert(parts_[triangle.part].object);
            for (const Vec3 corner : triangle.corners)
                highest_m = std::max(highest_m, terrain.heightOf(corner) - datum_m_);
        }
        if (terrain.hasNodes())
            report_.push_back(
                fmt::format("The ground rises by {:.1f} m, and is a terrain with cells of {:g} m.",
                            terrain.levels().riseM(), terrain.cellM()));
        if (highest_m > kLeastReportedErrorM)
            noteWarning(report_,
                        fmt::format("the terrain rounds off edges of the model's ground, by up to {:.1f} m",
                                    highest_m));
        if (!flat_plants.empty())
            noteWarning(report_,
                        fmt::format("{} area(s) of plants have no height in the model, and are taken as "
                                    "ground; draw any trees there",
                                    flat_plants.size()));
    }

    /// The ground gets the material of its largest part.
    void chooseGroundMaterial() {
        std::map<int, double> areas_m2;
        for (const Triangle& triangle : ground_faces_)
            areas_m2[triangle.part] += std::abs(triangle.areaNormal().z);
        if (areas_m2.empty()) return;
        const int part =
            std::ranges::max_element(areas_m2, {}, [](const auto& each) { return each.second; })->first;
        Material& material = scenario_.tracer.ground_material;
        // A name such as "Road" or "Water" describes a cover, and not what the ground is made of.
        if (kindOfNames("", parts_[part].material) != Kind::Ground ||
            containsAny(lowercase(parts_[part].material), {"dry", "wet"}))
            material = materialOf(parts_[part], material);
    }

    Material materialOf(const Part& part, Material otherwise) {
        const std::optional<Material> material = materialNamed(part.material);
        if (!material && !part.material.empty()) replaced_materials_[otherwise].insert(part.material);
        return material.value_or(otherwise);
    }

    /// Adds a solid's prisms to the scenario, with their heights counted from their bases. Returns whether
    /// any of them rises above the ground.
    bool addPrisms(const Solid& solid, std::vector<Prism> prisms) {
        constexpr double kLeastHeightM = 0.05;
        const Part& part = parts_[solid.part];
        // The foot is rounded down to the centimetre. The slack allows for heights that were stored as
        // floats.
        constexpr double kSlackCm = 0.02;
        const double foot_m = std::floor((solid.bounds.low.z - datum_m_) * 100 + kSlackCm) / 100;
        const bool is_aloft = foot_m > scenario_.terrain.levelsIn(solid.bounds).lowest_m + kAloftM &&
                              (part.kind == Kind::Bridge || isClosed(solid));
        bool is_seen = false;
        const int buildings_before = countOf(scenario_.buildings);
        for (Prism& prism : prisms) {
            const double ground_m = baseUnderM(scenario_.terrain, prism);
            const double top_m = prism.height_m - datum_m_;
            if (top_m < ground_m + kLeastHeightM) continue;
            is_seen = true;
            const double base_m = std::clamp(foot_m, 0.0, std::max(ground_m, 0.0));
            prism.height_m = centimetres(top_m - base_m);
            if (is_aloft) prism.min_height_m = centimetres(std::min(foot_m, top_m - kLeastHeightM) - base_m);
            if (part.kind == Kind::Vegetation) {
                scenario_.vegetation.push_back(
                    {.shape = std::move(prism), .name = part.name, .base_m = base_m});
            } else {
                scenario_.buildings.push_back({.shape = std::move(prism),
                                               .material = materialOf(part, Material::Concrete),
                                               .name = part.name,
                                               .height_source = part.height_source,
                                               .base_m = base_m});
            }
        }
        if (countOf(scenario_.buildings) > buildings_before && hasSlopedFaces(solid))
            shells_.push_back(
                shellOf(solid, std::span(scenario_.buildings).subspan(buildings_before), datum_m_));
        return is_seen;
    }

    void keepShells() {
        // More would make the scenario's file and its picture too slow.
        constexpr int kMostTriangles = 500'000;
        int triangles = 0;
        for (const Shell& shell : shells_) triangles += countOf(shell.triangles);
        if (triangles <= kMostTriangles) {
            scenario_.shells = Shells(std::move(shells_));
        } else {
            report_.push_back(
                fmt::format("The buildings with sloped faces have {} triangles. That is over {}, so they are "
                            "drawn as their prisms.",
                            triangles, kMostTriangles));
        }
    }

    void addSolids() {
        std::vector<SteppedPrisms> stepped(solids_.size());
        parallelFor(countOf(solids_), [&](int i) {
            stepped[i] = steppedPrismsOf(solids_[i], parts_[solids_[i].part].kind == Kind::Vegetation);
        });
        Departure departure;
        std::vector<std::string> buried;
        std::vector<std::string> boxes;
        for (int i = 0; i < countOf(solids_); ++i) {
            const Part& part = parts_[solids_[i].part];
            const std::string name = part.name.empty() ? fmt::format("solid {}", i + 1) : part.name;
            if (stepped[i].is_box) boxes.push_back(name);
            if (!addPrisms(solids_[i], std::move(stepped[i].prisms))) {
                buried.push_back(name);
            } else if (part.kind != Kind::Vegetation) {
                departure.include(stepped[i].departure);
            }
        }
        if (departure.model_m3 > 0)
            report_.push_back(
                fmt::format("The prisms enclose the model. They are {:.2f} m above its roofs on average and "
                            "{:.1f} m at most, "
                            "and add {:.1f}% to the volume under them.",
                            departure.above_roofs_m3 / departure.roof_m2, departure.largest_excess_m,
                            100 * (departure.above_roofs_m3 + departure.beside_m3) / departure.model_m3));
        if (!buried.empty())
            noteWarning(report_, "left out what does not rise above the ground: " + someOf(buried));
        if (!boxes.empty())
            noteWarning(report_,
                        "a box stands for each solid whose faces could not be united: " + someOf(boxes));
        for (const auto& [material, names] : replaced_materials_)
            noteWarning(report_, fmt::format("{} stands for materials that Radiowing does not have: {}",
                                             kMaterialNames[static_cast<std::size_t>(material)],
                                             someOf({names.begin(), names.end()})));
    }

    /// The area covers the solids and the terrain. Flat ground may be a plane of any size, so it sets the
    /// area only if nothing stands on it.
    void chooseArea() {
        constexpr double kRoomAroundM = 20;
        Box box = scenario_.terrain.hasNodes() || solids_.empty() ? boundsOfMesh(ground_faces_) : Box();
        for (const Solid& solid : solids_) {
            box.include(solid.bounds.grown(kRoomAroundM).low);
            box.include(solid.bounds.grown(kRoomAroundM).high);
        }
        if (box.empty()) throw InputError("the model has nothing that rises above the ground");
        fitArea(scenario_, box, report_);
    }

    const std::vector<Part>& parts_;
    Scenario& scenario_;
    Report& report_;
    Mesh ground_faces_;
    std::vector<Solid> solids_;
    std::vector<Shell> shells_;
    /// The model's z that becomes the site's z = 0.
    double datum_m_ = 0;
    int feet_count_ = 0;
    std::map<Material, std::set<std::string>> replaced_materials_;
};

}  // namespace

double buildSite(const Model& model, ImportedSite& site) {
    Mesh mesh = meshOf(model);
    if (mesh.empty()) throw InputError("none of the model's faces has an area");
    return SiteBuilder(model, site).build(std::move(mesh));
}

}  // namespace radiowing::city
