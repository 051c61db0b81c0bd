#pragma once

#include <QOpenGLWidget>
#include <memory>

#include "ui/view/camera.h"
#include "ui/view/mesh.h"

namespace radiowing::ui {

/// Draws meshes and sheets with VTK, whose types do not appear in any header.
class GlCanvas : public QOpenGLWidget {
    Q_OBJECT

public:
    enum class Layer {
        Ground,
        Buildings,
        Zones,
        LevelSlice,
        UprightSlice,
        Isosurface,
        Mission,
        Paths,
        Vehicles,
        Rays
    };

    /// Whether the display offers OpenGL 3.2.
    static bool isSupported();

    explicit GlCanvas(QWidget* parent = nullptr);
    ~GlCanvas() override;

    void setMesh(Layer layer, const Mesh& mesh);
    /// A null image hides the layer.
    void setSheet(Layer layer, const Sheet& sheet);
    void setCamera(const Camera& camera);
    void setBackground(const QColor& colour);

    /// The scene from another camera, at any size.
    QImage draw(const Camera& camera, QSize pixels, const QColor& background);

protected:
    void initializeGL() override;
    void paintGL() override;

private:
    void releaseGraphics();

    struct Scene;
    std::unique_ptr<Scene> scene_;
    Camera camera_;
    QColor background_;
};

}  // namespace radiowing::ui
