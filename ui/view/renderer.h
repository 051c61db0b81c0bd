#pragma once

#include <map>
#include <memory>
#include <set>
#include <variant>

#include "ui/view/camera.h"
#include "ui/view/mesh.h"

class QOffscreenSurface;
class QSurfaceFormat;

namespace radiowing::ui {

/// Translucent layers are drawn in this order. From Mission on, they come after a vertical slice, which then
/// does not tint them.
enum class Layer {
    Ground,
    /// Only its picture is used, which tints that of the ground.
    LevelSlice,
    Surroundings,
    Skirt,
    Outlying,
    Contours,
    UprightSlice,
    Buildings,
    Shells,
    Prisms,
    Trees,
    Zones,
    Isosurface,
    Candidates,
    Mission,
    Survey,
    Curtains,
    Paths,
    Vehicles,
    Beams,
    Rays
};

/// All that one picture depends on. Copies share the layers' contents.
struct Shot {
    std::map<Layer, std::shared_ptr<const std::variant<Mesh, Sheet>>> layers;
    Camera camera;
    QSize pixels;
    QColor background;
    /// Whether edges are antialiased. In software rendering that costs more than all the rest.
    bool fine = true;
    /// Saves time by leaving out the curtains, and three quarters of the terrain's triangles.
    bool is_frugal = false;
    /// In pixels of the camera's viewport.
    double line_width = 1;
    std::set<Layer> hidden{};
    /// High above the horizon. It is drawn with the surroundings, which fade into the background.
    QColor sky{};

    /// The skirt takes the place of the surroundings.
    bool shows(Layer layer) const {
        if (layer == Layer::Curtains && is_frugal) return false;
        return layers.contains(layer) && !hidden.contains(layer) &&
               (layer != Layer::Skirt || hidden.contains(Layer::Surroundings));
    }
};

/// Draws shots with VTK, whose types appear in no header. It holds an OpenGL context, so one thread must
/// create, use and destroy it. That is Canvas's render thread.
class Renderer {
public:
    static QSurfaceFormat requiredFormat();
    /// Whether the display offers OpenGL 3.2.
    static bool isSupported();

    explicit Renderer(QOffscreenSurface& surface);
    ~Renderer();

    /// At any size; a large picture is drawn in tiles.
    QImage draw(const Shot& shot);

private:
    class Scene;
    std::unique_ptr<Scene> scene_;
};

}  // namespace radiowing::ui
