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
            (layer > Layer::HeatMap ? front : renderer)->AddActor(actor);
        }
        actor->GetMapper()->SetInputDataObject(shapes);
        actor->GetProperty()->SetOpacity(opacity);
        actor->SetVisibility(shapes->GetNumberOfPoints() > 0 ? 1 : 0);
        return actor;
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
    scene_->renderer->SetBackground(0.93, 0.95, 0.97);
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
    vtkCamera* active = scene_->renderer->GetActiveCamera();
    const Vec3 eye = camera.eye();
    const Vec3 up = camera.up();
    active->SetPosition(eye.x, eye.y, eye.z);
    active->SetFocalPoint(camera.focus.x, camera.focus.y, camera.focus.z);
    active->SetViewUp(up.x, up.y, up.z);
    active->SetViewAngle(Camera::kViewAngleDeg);
    update();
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
    vtkGenericOpenGLRenderWindow* window = scene_->window;
    const QSize pixels = size() * devicePixelRatioF();
    window->SetSize(pixels.width(), pixels.height());
    vtkBoundingBox everything;
    for (const auto& entry : scene_->actors) {
        if (entry.second->GetVisibility() != 0) everything.AddBounds(entry.second->GetBounds());
    }
    std::array<double, 6> bounds{};
    everything.GetBounds(bounds.data());
    if (everything.IsValid() != 0) scene_->renderer->ResetCameraClippingRange(bounds.data());
    // Qt changes GL state behind VTK's cache of it.
    vtkOpenGLState* state = window->GetState();
    state->Reset();
    state->Push();
    state->vtkglDepthFunc(GL_LEQUAL);
    window->Render();
    state->vtkglBindFramebuffer(GL_DRAW_FRAMEBUFFER, defaultFramebufferObject());
    window->BlitDisplayFramebuffer();
    state->Pop();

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
