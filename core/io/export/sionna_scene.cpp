#include "core/io/export/sionna_scene.h"

#include <fmt/core.h>

#include <map>

#include "core/geometry/triangulation.h"
#include "core/io/files.h"

namespace radiowing {
namespace {

/// Sionna's walls are slabs. At this thickness nothing returns from the back, as in our solid buildings.
constexpr double kThicknessM = 10;

/// Triangles that share their corners, which is how Sionna finds the edges that diffract.
class PlyMesh {
public:
    void addTriangle(Vec3 a, Vec3 b, Vec3 c) {
        faces_ += '3';
        for (const Vec3 point : {a, b, c}) {
            const auto [entry, is_new] =
                index_of_.emplace(std::array{point.x, point.y, point.z}, countOf(index_of_));
            if (is_new) vertices_ += fmt::format("{} {} {}\n", point.x, point.y, point.z);
            faces_ += fmt::format(" {}", entry->second);
        }
        faces_ += '\n';
        ++face_count_;
    }

    void addPrism(const Prism& prism) {
        for (const auto& [a, b, c] : surfaceOf(prism)) addTriangle(a, b, c);
    }

    std::string text() const {
        return fmt::format(
            "ply\nformat ascii 1.0\nelement vertex {}\nproperty float x\nproperty float y\nproperty float z\n"
            "element face {}\nproperty list uchar int vertex_indices\nend_header\n{}{}",
            index_of_.size(), face_count_, vertices_, faces_);
    }

private:
    std::map<std::array<double, 3>, int> index_of_;
    std::string vertices_;
    std::string faces_;
    int face_count_ = 0;
};

/// Under every building and every UGV, with room to spare.
Prism groundOf(const Scenario& scenario) {
    Box box = flightVolume(scenario);
    for (const Building& building : scenario.buildings) {
        for (const Vec2 point : building.shape.footprint) box.include(atHeight(point, 0));
    }
    for (const Ugv& ugv : scenario.ugvs) {
        for (const Vec2 point : ugv.route) box.include(atHeight(point, 0));
    }
    box = box.grown(20);
    return {{box.low.xy(), {box.high.x, box.low.y}, box.high.xy(), {box.low.x, box.high.y}}};
}

/// Safe in a file name, and so in XML.
std::string plainName(std::string name) {
    std::ranges::replace_if(
        name,
        [](unsigned char letter) { return letter > 127 || (std::isalnum(letter) == 0 && letter != '-'); },
        '_');
    return name;
}

}  // namespace

std::filesystem::path sionnaMeshFolder(const std::filesystem::path& path) {
    return path.parent_path() / (plainName(path.stem().string()) + "_meshes");
}

void saveSionnaScene(const Scenario& scenario, const std::filesystem::path& path) {
    requireWritablePath(path);
    std::map<Material, PlyMesh> meshes;
    meshes[scenario.tracer.ground_material].addPrism(groundOf(scenario));
    for (const Building& building : scenario.buildings) meshes[building.material].addPrism(building.shape);

    const std::string folder = sionnaMeshFolder(path).filename();
    createFolder(path.parent_path() / folder);
    std::string xml = "<scene version=\"2.1.0\">\n";
    for (const auto& [material, mesh] : meshes) {
        const std::string_view name = kMaterialNames[static_cast<std::size_t>(material)];
        const std::string file = fmt::format("{}/{}.ply", folder, name);
        saveBytes(path.parent_path() / file, mesh.text());
        xml += fmt::format(R"(  <bsdf type="itu-radio-material" id="{0}">
    <string name="type" value="{0}"/>
    <float name="thickness" value="{1}"/>
  </bsdf>
  <shape type="ply" id="mesh-{0}_surfaces">
    <string name="filename" value="{2}"/>
    <boolean name="face_normals" value="true"/>
    <ref id="{0}" name="bsdf"/>
  </shape>
)",
                           name, kThicknessM, file);
    }
    saveBytes(path, xml + "</scene>\n");
}

}  // namespace radiowing
