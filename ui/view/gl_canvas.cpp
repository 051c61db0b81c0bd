#include "ui/view/gl_canvas.h"

#include <vtkActor.h>
#include <vtkBoundingBox.h>
#include <vtkCamera.h>
#include <vtkCellArray.h>
#include <vtkFloatArray.h>
#include <vtkGenericOpenGLRenderWindow.h>
#include <vtkImageData.h>
#include <vtkOpenGLState.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkPolyDataMapper.h>
#include <vtkProperty.h>
#include <vtkRenderer.h>
#include <vtkTexture.h>
#include <vtkUnsignedCharArray.h>

#include <QOpenGLContext>
#include <QOpenGLFunctions>
#include <QPainter>
#include <map>

namespace radiowing::ui {
namespace {

QSurfaceFormat requiredFormat() {
    QSurfaceFormat format;
    format.setRenderableType(QSurfaceFormat::OpenGL);
    format.setVersion(3, 2);
    format.setProfile(QSurfaceFormat::CoreProfile);
    return format;
}

/// Cells of `size` consecutive points each, starting at point `first`.
vtkSmartPointer<vtkCellArray> consecutiveCells(std::size_t first, std::size_t points, int size) {
    auto cells = vtkSmartPointer<vtkCellArray>::New();
    for (std::size_t point = first; point < first + points; point += size) {
        cells->InsertNextCell(size);
        for (int i = 0; i < size; ++i) cells->InsertCellPoint(static_cast<vtkIdType>(point) + i);
    }
    return cells;
}

vtkSmartPointer<vtkPoints> doublePoints() {
    // Projected coordinates run to millions of metres; VTK recentres doubles before it rounds them.
    auto points = vtkSmartPointer<vtkPoints>::New();
    points->SetDataTypeToDouble();
    return points;
}

}  // namespace

struct GlCanvas::Scene {
    /// The layer's actor, showing `shapes`.
    vtkActor* show(Layer layer, vtkPolyData* shapes, double opacity) {
        const auto [entry, is_new] = actors.try_emplace(layer);
        vtkActor* actor = entry->second;
        if (is_new) {
            actor->SetMapper(vtkNew<vtkPolyDataMapper>());
            actor->GetProperty()->LightingOff();
            (layer >= Layer::Mission ? front : renderer)->AddActor(actor);
        }
        actor->GetMapper()->SetInputDataObject(shapes);
        actor->GetProperty()->SetOpacity(opacity);
        actor->SetVisibility(shapes->GetNumberOfPoints() > 0 ? 1 : 0);
        return actor;
    }

    /// The picture is cut into `tiles` by `tiles`, and this one, counted from the bottom left, fills the
    /// window.
    void aim(const Camera& camera, int tiles, QPoint tile) const {
        vtkCamera* active = renderer->GetActiveCamera();
        const Vec3 eye = camera.eye();
        const Vec3 up = camera.up();
        const double tan_up = std::tan(toRadians(Camera::kViewAngleDeg / 2)) / tiles;
        active->SetPosition(eye.x, eye.y, eye.z);
        active->SetFocalPoint(camera.focus.x, camera.focus.y, camera.focus.z);
        active->SetViewUp(up.x, up.y, up.z);
        active->SetViewAngle(2 * toDegrees(std::atan(tan_up)));
        active->SetParallelProjection(camera.flat ? 1 : 0);
        active->SetParallelScale(camera.range_m * tan_up);
        active->SetWindowCenter(2 * tile.x() + 1 - tiles, 2 * tile.y() + 1 - tiles);
    }

    /// Renders, and calls `collect` while VTK still owns the GL state.
    void render(QSize pixels, double line_pixels, const QColor& background,
                const std::function<void()>& collect) {
        window->SetSize(pixels.width(), pixels.height());
        renderer->SetBackground(background.redF(), background.greenF(), background.blueF());
        vtkBoundingBox everything;
        for (const auto& entry : actors) {
            // Lines wider than a pixel go through a geometry shader, which is slow in software.
            entry.second->GetProperty()->SetLineWidth(line_pixels < 1.5 ? 1
                                                                        : static_cast<float>(line_pixels));
            if (entry.second->GetVisibility() != 0) everything.AddBounds(entry.second->GetBounds());
        }
        std::array<double, 6> bounds{};
        everything.GetBounds(bounds.data());
        if (everything.IsValid() != 0) renderer->ResetCameraClippingRange(bounds.data());

        // Qt changes GL state behind VTK's cache of it.
        vtkOpenGLState* state = window->GetState();
        state->Reset();
        state->Push();
        state->vtkglDepthFunc(GL_LEQUAL);
        window->Render();
        collect();
        state->Pop();
    }

    vtkNew<vtkGenericOpenGLRenderWindow> window;
    vtkNew<vtkRenderer> renderer;
    /// Drawn afterwards into the same depths: buildings hide these layers, but the heat map does not tint
    /// them.
    vtkNew<vtkRenderer> front;
    std::map<Layer, vtkNew<vtkActor>> actors;
};

bool GlCanvas::isSupported() {
    QOpenGLContext context;
    context.setFormat(requiredFormat());
    return context.create() && context.format().version() >= qMakePair(3, 2);
}

GlCanvas::GlCanvas(QWidget* parent) : QOpenGLWidget(parent), scene_(std::make_unique<Scene>()) {
    setFormat(requiredFormat());
    scene_->window->SetNumberOfLayers(2);
    scene_->window->AddRenderer(scene_->renderer);
    scene_->window->AddRenderer(scene_->front);
    scene_->front->SetLayer(1);
    scene_->front->PreserveDepthBufferOn();
    scene_->front->SetActiveCamera(scene_->renderer->GetActiveCamera());
    scene_->window->SetFrameBlitModeToNoBlit();
    scene_->window->SetMultiSamples(4);
    scene_->window->SetReadyForRendering(false);
}

GlCanvas::~GlCanvas() {
    if (context() == nullptr) return;
    disconnect(context(), nullptr, this, nullptr);
    releaseGraphics();
}

void GlCanvas::setMesh(Layer layer, const Mesh& mesh) {
    const vtkSmartPointer<vtkPoints> points = doublePoints();
    vtkNew<vtkUnsignedCharArray> colours;
    colours->SetNumberOfComponents(3);
    for (const auto* vertices : {&mesh.triangles, &mesh.lines}) {
        for (const auto& [position, colour] : *vertices) {
            points->InsertNextPoint(position.x, position.y, position.z);
            colours->InsertNextTuple3(qRed(colour), qGreen(colour), qBlue(colour));
        }
    }
    vtkNew<vtkPolyData> shapes;
    shapes->SetPoints(points);
    shapes->GetPointData()->SetScalars(colours);
    shapes->SetPolys(consecutiveCells(0, mesh.triangles.size(), 3));
    shapes->SetLines(consecutiveCells(mesh.triangles.size(), mesh.lines.size(), 2));
    scene_->show(layer, shapes, mesh.opacity);
    update();
}

void GlCanvas::setSheet(Layer layer, const Sheet& sheet) {
    update();
    vtkNew<vtkPolyData> shapes;
    if (sheet.image.isNull()) {
        scene_->show(layer, shapes, 1);
        return;
    }
    shapes->SetPoints(doublePoints());
    vtkNew<vtkFloatArray> coordinates;
    coordinates->SetNumberOfComponents(2);
    for (const Vec2 at : {Vec2{0, 0}, {1, 0}, {1, 1}, {0, 1}}) {
        const Vec3 point = sheet.corner + sheet.across * at.x + sheet.up * at.y;
        shapes->GetPoints()->InsertNextPoint(point.x, point.y, point.z);
        coordinates->InsertNextTuple2(at.x, 1 - at.y);
    }
    shapes->GetPointData()->SetTCoords(coordinates);
    shapes->SetPolys(consecutiveCells(0, 4, 4));

    const QImage pixels = sheet.image.convertToFormat(QImage::Format_RGBA8888);
    vtkNew<vtkImageData> picture;
    picture->SetDimensions(pixels.width(), pixels.height(), 1);
    picture->AllocateScalars(VTK_UNSIGNED_CHAR, 4);
    std::copy_n(pixels.constBits(), pixels.sizeInBytes(), static_cast<uchar*>(picture->GetScalarPointer()));

    vtkActor* actor = scene_->show(layer, shapes, sheet.opacity);
    if (actor->GetTexture() == nullptr) actor->SetTexture(vtkNew<vtkTexture>());
    vtkTexture* texture = actor->GetTexture();
    texture->SetInputData(picture);
    texture->InterpolateOn();
    texture->RepeatOff();
    texture->EdgeClampOn();
}

void GlCanvas::setCamera(const Camera& camera) {
    camera_ = camera;
    update();
}

void GlCanvas::setBackground(const QColor& colour) {
    background_ = colour;
    update();
}

QImage GlCanvas::draw(const Camera& camera, QSize pixels, const QColor& background) {
    constexpr int kMostTilePixels = 2048;
    if (!isValid()) grabFramebuffer();
    const int tiles = (std::max(pixels.width(), pixels.height()) + kMostTilePixels - 1) / kMostTilePixels;
    const QSize tile_size((pixels.width() + tiles - 1) / tiles, (pixels.height() + tiles - 1) / tiles);
    QImage image(pixels, QImage::Format_RGB32);
    QPainter painter(&image);
    makeCurrent();
    for (int i = 0; i < tiles * tiles; ++i) {
        const QPoint tile(i % tiles, i / tiles);
        scene_->aim(camera, tiles, tile);
        vtkNew<vtkUnsignedCharArray> rgb;
        scene_->render(tile_size, pixels.height() / camera.viewport.height(), background, [&] {
            scene_->window->GetPixelData(0, 0, tile_size.width() - 1, tile_size.height() - 1, 1, rgb, 0);
        });
        painter.drawImage(tile.x() * tile_size.width(), (tiles - 1 - tile.y()) * tile_size.height(),
                          QImage(rgb->GetPointer(0), tile_size.width(), tile_size.height(),
                                 3 * tile_size.width(), QImage::Format_RGB888)
                              .mirrored());
    }
    doneCurrent();
    painter.end();
    return image;
}

void GlCanvas::initializeGL() {
    vtkGenericOpenGLRenderWindow* window = scene_->window;
    window->SetIsCurrent(true);
    window->SetSupportsOpenGL(1);
    window->InitializeFromCurrentContext();
    window->SetReadyForRendering(true);
    connect(context(), &QOpenGLContext::aboutToBeDestroyed, this, &GlCanvas::releaseGraphics,
            Qt::DirectConnection);
}

void GlCanvas::paintGL() {
    scene_->aim(camera_, 1, {});
    scene_->render(size() * devicePixelRatioF(), devicePixelRatioF(), background_, [this] {
        scene_->window->GetState()->vtkglBindFramebuffer(GL_DRAW_FRAMEBUFFER, defaultFramebufferObject());
        scene_->window->BlitDisplayFramebuffer();
    });

    // Translucent layers leave alpha below 1, and Qt would blend the desktop through it.
    QOpenGLFunctions* gl = context()->functions();
    gl->glBindFramebuffer(GL_FRAMEBUFFER, defaultFramebufferObject());
    gl->glDisable(GL_SCISSOR_TEST);
    gl->glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_TRUE);
    gl->glClearColor(0, 0, 0, 1);
    gl->glClear(GL_COLOR_BUFFER_BIT);
    gl->glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
}

void GlCanvas::releaseGraphics() {
    makeCurrent();
    scene_->window->Finalize();
    scene_->window->SetReadyForRendering(false);
    doneCurrent();
}

}  // namespace radiowing::ui
