#include "ui/view/renderer.h"

#include <utility>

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
#include <vtkRenderStepsPass.h>
#include <vtkRenderer.h>
#include <vtkShaderProperty.h>
#include <vtkTexture.h>
#include <vtkTranslucentPass.h>
#include <vtkUnsignedCharArray.h>

#include <QOffscreenSurface>
#include <QOpenGLContext>
#include <QPainter>

#include "ui/support/colours.h"

namespace radiowing::ui {
namespace {

/// Cells of `size` consecutive points each, starting at point `first`.
vtkSmartPointer<vtkCellArray> consecutiveCells(std::size_t first, std::size_t points, int size) {
    auto cells = vtkSmartPointer<vtkCellArray>::New();
    for (std::size_t point = first; point < first + points; point += size) {
        cells->InsertNextCell(size);
        for (int i = 0; i < size; ++i) cells->InsertCellPoint(static_cast<vtkIdType>(point) + i);
    }
    return cells;
}

void show(vtkActor& actor, vtkPolyData* shapes, double opacity) {
    actor.GetMapper()->SetInputDataObject(shapes);
    actor.GetProperty()->SetOpacity(opacity);
}

vtkNew<vtkPolyData> emptyShapes() {
    // Projected coordinates run to millions of metres; VTK recentres doubles before it rounds them.
    vtkNew<vtkPoints> points;
    points->SetDataTypeToDouble();
    vtkNew<vtkPolyData> shapes;
    shapes->SetPoints(points);
    return shapes;
}

void show(vtkActor& actor, const Mesh& mesh) {
    const vtkNew<vtkPolyData> shapes = emptyShapes();
    vtkNew<vtkUnsignedCharArray> colours;
    colours->SetNumberOfComponents(4);
    for (const auto* vertices : {&mesh.triangles, &mesh.lines}) {
        for (const auto& [position, colour] : *vertices) {
            shapes->GetPoints()->InsertNextPoint(position.x, position.y, position.z);
            colours->InsertNextTuple4(qRed(colour), qGreen(colour), qBlue(colour),
                                      mesh.has_alpha ? qAlpha(colour) : 255);
        }
    }
    shapes->GetPointData()->SetScalars(colours);
    shapes->SetPolys(consecutiveCells(0, mesh.triangles.size(), 3));
    shapes->SetLines(consecutiveCells(mesh.triangles.size(), mesh.lines.size(), 2));
    // The far sides of a closed, opaque mesh are never seen.
    const bool is_opaque = mesh.opacity == 1 && !mesh.has_alpha;
    actor.GetProperty()->SetBackfaceCulling(is_opaque && mesh.is_closed ? 1 : 0);
    actor.SetForceOpaque(is_opaque);
    actor.SetForceTranslucent(!is_opaque);
    show(actor, shapes, mesh.opacity);
}

void addFlatSheet(vtkPolyData& shapes, vtkFloatArray& coordinates, const Sheet& sheet) {
    for (const Vec2 at : {Vec2{0, 0}, {1, 0}, {1, 1}, {0, 1}}) {
        const Vec3 point = sheet.corner + sheet.across * at.x + sheet.up * at.y;
        shapes.GetPoints()->InsertNextPoint(point.x, point.y, point.z);
        coordinates.InsertNextTuple2(at.x, 1 - at.y);
    }
    shapes.SetPolys(consecutiveCells(0, 4, 4));
}

/// It takes every `stride`th node, and the last.
void addLiftedSheet(vtkPolyData& shapes, vtkFloatArray& coordinates, const Sheet& sheet, int stride) {
    const int last_row = sheet.lift_m.rows() - 1;
    const int last_column = sheet.lift_m.columns() - 1;
    const int columns = (last_column + stride - 1) / stride + 1;
    vtkNew<vtkCellArray> cells;
    for (int north = 0; north < last_row + stride; north += stride) {
        for (int east = 0; east < last_column + stride; east += stride) {
            const int row = std::min(north, last_row);
            const int column = std::min(east, last_column);
            const Vec2 at{1.0 * column / last_column, 1.0 * row / last_row};
            const Vec3 point = sheet.corner + sheet.across * at.x + sheet.up * at.y;
            const vtkIdType node =
                shapes.GetPoints()->InsertNextPoint(point.x, point.y, point.z + sheet.lift_m(row, column));
            coordinates.InsertNextTuple2(at.x, 1 - at.y);
            if (row > 0 && column > 0)
                cells->InsertNextCell({node - columns - 1, node - columns, node, node - 1});
        }
    }
    shapes.SetPolys(cells);
}

void showShapeOf(vtkActor& actor, const Sheet& sheet, int stride) {
    const vtkNew<vtkPolyData> shapes = emptyShapes();
    if (sheet.image.isNull()) return show(actor, shapes, 1);
    vtkNew<vtkFloatArray> coordinates;
    coordinates->SetNumberOfComponents(2);
    if (sheet.lift_m.empty()) {
        addFlatSheet(*shapes, *coordinates, sheet);
    } else {
        addLiftedSheet(*shapes, *coordinates, sheet, stride);
    }
    shapes->GetPointData()->SetTCoords(coordinates);
    show(actor, shapes, 1);
}

/// A null image gives a clear texture.
void fill(vtkTexture& texture, const QImage& image) {
    QImage pixels = image.convertToFormat(QImage::Format_RGBA8888);
    if (pixels.isNull()) {
        pixels = QImage(2, 2, QImage::Format_RGBA8888);
        pixels.fill(Qt::transparent);
    }
    vtkNew<vtkImageData> picture;
    picture->SetDimensions(pixels.width(), pixels.height(), 1);
    picture->AllocateScalars(VTK_UNSIGNED_CHAR, 4);
    std::copy_n(pixels.constBits(), pixels.sizeInBytes(), static_cast<uchar*>(picture->GetScalarPointer()));
    texture.SetInputData(picture);
    texture.InterpolateOn();
    // Without mipmaps, a texture that is far finer than the screen would sparkle as the camera moves.
    constexpr int kMostUnfilteredPixels = 2048;
    texture.SetMipmap(std::max(pixels.width(), pixels.height()) > kMostUnfilteredPixels);
    texture.RepeatOff();
    texture.EdgeClampOn();
}

constexpr const char* kPictureTexture = "picture";
constexpr const char* kHeatMapTexture = "heatMap";

/// The heat map is multiplied by the ground's shade, as a relief map is by its hill shade; see Sheet. One
/// pass draws both, since in software a second would take as long again.
constexpr const char* kGroundShader = R"(
    vec4 ground = texture(picture, tcoordVCVSOutput);
    vec4 heat = texture(heatMap, tcoordVCVSOutput);
    float shade = ground.a * 255.0 / 240.0;
    gl_FragData[0] = vec4(mix(ground.rgb, heat.rgb * max(shade, 0.6), heat.a * min(2.0 * shade, 1.0)), 1.0);
)";
static_assert(kUnshadedAlpha == 240);

void show(vtkActor& actor, const Sheet& sheet) {
    showShapeOf(actor, sheet, 1);
    if (actor.GetProperty()->GetTexture(kPictureTexture) == nullptr)
        actor.GetProperty()->SetTexture(kPictureTexture, vtkNew<vtkTexture>());
    fill(*actor.GetProperty()->GetTexture(kPictureTexture), sheet.image);
}

/// A backdrop at this depth. It goes from the background, through haze at the horizon, to the sky's colour.
/// It is empty if the camera sees none of that, and so costs nothing in the usual view.
Mesh skyMesh(const Shot& shot, double depth_m) {
    constexpr double kHazeFromDeg = -13;
    const Camera& camera = shot.camera;
    Mesh mesh{.is_closed = false};
    if (camera.flat || toDegrees(camera.elevation_rad) + kHazeFromDeg > Camera::kViewAngleDeg / 2)
        return mesh;
    const QRgb haze = blend(shot.sky, Qt::white, shot.sky.lightnessF() > 0.5 ? 0.75 : 0.14).rgb();
    const std::array<std::pair<double, QRgb>, 4> bands{{{kHazeFromDeg, shot.background.rgb()},
                                                        {-0.5, blend(shot.background, haze, 0.6).rgb()},
                                                        {0, haze},
                                                        {Camera::kViewAngleDeg / 2, shot.sky.rgb()}}};
    const auto corner = [&](int band, double side) {
        const double up = std::tan(camera.elevation_rad + toRadians(bands[band].first));
        const double aside = side * camera.viewport.width() / camera.viewport.height();
        return Mesh::Vertex{
            camera.eye() + (camera.forward() + camera.up() * up + camera.right() * aside) * depth_m,
            bands[band].second};
    };
    for (int band = 1; band < countOf(bands); ++band)
        mesh.triangles.insert(mesh.triangles.end(),
                              {corner(band - 1, -1), corner(band - 1, 1), corner(band, 1),
                               corner(band - 1, -1), corner(band, 1), corner(band, -1)});
    return mesh;
}

}  // namespace

class Renderer::Scene {
public:
    explicit Scene(QOffscreenSurface& surface) {
        context_.setFormat(requiredFormat());
        context_.create();
        context_.makeCurrent(&surface);

        // Plain blending, in the order of the layers; VTK's order-independent kind takes two more passes.
        vtkNew<vtkRenderStepsPass> steps;
        steps->SetTranslucentPass(vtkNew<vtkTranslucentPass>());
        back_->SetPass(steps);
        front_->SetLayer(1);
        front_->PreserveDepthBufferOn();
        front_->SetActiveCamera(back_->GetActiveCamera());
        for (int layer = 0; layer <= static_cast<int>(Layer::Rays); ++layer) {
            vtkActor* actor = drawn_[static_cast<Layer>(layer)].actor;
            actor->SetMapper(vtkNew<vtkPolyDataMapper>());
            actor->GetProperty()->LightingOff();
            actor->VisibilityOff();
            if (static_cast<Layer>(layer) >= Layer::Mission) {
                front_->AddActor(actor);
            } else {
                back_->AddActor(actor);
            }
        }
        vtkActor* ground = drawn_[Layer::Ground].actor;
        ground->ForceOpaqueOn();
        ground->GetProperty()->SetTexture(kHeatMapTexture, heat_map_);
        ground->GetShaderProperty()->AddFragmentShaderReplacement("//VTK::TCoord::Impl", true, kGroundShader,
                                                                  false);
        fill(*heat_map_, {});
        sky_->SetMapper(vtkNew<vtkPolyDataMapper>());
        sky_->GetProperty()->LightingOff();
        back_->AddActor(sky_);

        window_->SetNumberOfLayers(2);
        window_->AddRenderer(back_);
        window_->AddRenderer(front_);
        window_->SetFrameBlitModeToNoBlit();
        window_->SetIsCurrent(true);
        window_->SetSupportsOpenGL(1);
        window_->InitializeFromCurrentContext();
        window_->SetReadyForRendering(true);
    }

    ~Scene() { window_->Finalize(); }
    Scene(const Scene&) = delete;
    Scene& operator=(const Scene&) = delete;

    void arrange(const Shot& shot) {
        const double line_pixels = shot.line_width * shot.pixels.height() / shot.camera.viewport.height();
        for (auto& [layer, drawn] : drawn_) {
            const auto content = shot.shows(layer) ? shot.layers.at(layer) : nullptr;
            // Contents are immutable, so the same pointer means that VTK has this layer already.
            if (layer == Layer::LevelSlice) {
                if (std::exchange(drawn.content, content) != content)
                    fill(*heat_map_, content ? std::get<Sheet>(*content).image : QImage());
                continue;
            }
            if (content && std::exchange(drawn.content, content) != content) {
                std::visit([actor = drawn.actor.Get()](const auto& what) { show(*actor, what); }, *content);
                drawn.is_coarse = false;
            }
            if (content && layer == Layer::Ground &&
                std::exchange(drawn.is_coarse, shot.is_frugal) != shot.is_frugal)
                showShapeOf(*drawn.actor, std::get<Sheet>(*content), shot.is_frugal ? 2 : 1);
            drawn.actor->SetVisibility(
                content && drawn.actor->GetMapper()->GetInput()->GetNumberOfPoints() > 0 ? 1 : 0);
            // Lines wider than a pixel go through a geometry shader, which is slow in software.
            drawn.actor->GetProperty()->SetLineWidth(line_pixels < 1.5 ? 1 : static_cast<float>(line_pixels));
        }
        back_->SetBackground(shot.background.redF(), shot.background.greenF(), shot.background.blueF());
        window_->SetMultiSamples(shot.fine ? 4 : 0);
    }

    /// The picture is cut into `tiles` by `tiles`, and this one is counted from the bottom left.
    QImage drawTile(const Shot& shot, QSize size, int tiles, QPoint tile) {
        aim(shot.camera, tiles, tile);
        constexpr double kShareOfFarthest = 0.995;
        const bool has_sky = shot.sky.isValid() && shot.shows(Layer::Surroundings);
        const Mesh sky =
            has_sky ? skyMesh(shot, kShareOfFarthest * back_->GetActiveCamera()->GetClippingRange()[1])
                    : Mesh();
        show(*sky_, sky);
        sky_->SetVisibility(sky.triangles.empty() ? 0 : 1);
        window_->SetSize(size.width(), size.height());
        vtkOpenGLState* state = window_->GetState();
        state->Reset();
        state->vtkglDepthFunc(GL_LEQUAL);
        window_->Render();
        vtkNew<vtkUnsignedCharArray> rgba;
        window_->GetRGBACharPixelData(0, 0, size.width() - 1, size.height() - 1, 1, rgba, 0);
        // Translucent layers leave alpha below 1, so it is ignored.
        QImage image =
            QImage(rgba->GetPointer(0), size.width(), size.height(), QImage::Format_RGBA8888).mirrored();
        for (QRgb& pixel : std::span(reinterpret_cast<QRgb*>(image.bits()), image.sizeInBytes() / 4))
            pixel |= 0xff000000U;
        image.reinterpretAsFormat(QImage::Format_RGBX8888);
        return std::move(image).convertToFormat(QImage::Format_RGB32);
    }

private:
    /// For a tile, the frustum is narrowed to the tile's share of the picture, and shifted off its axis.
    void aim(const Camera& camera, int tiles, QPoint tile) {
        vtkCamera* active = back_->GetActiveCamera();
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

        vtkBoundingBox everything;
        for (const auto& entry : drawn_) {
            if (entry.second.actor->GetVisibility() != 0)
                everything.AddBounds(entry.second.actor->GetBounds());
        }
        std::array<double, 6> bounds{};
        everything.GetBounds(bounds.data());
        if (everything.IsValid() != 0) back_->ResetCameraClippingRange(bounds.data());
    }

    struct Drawn {
        vtkNew<vtkActor> actor;
        std::shared_ptr<const std::variant<Mesh, Sheet>> content;
        bool is_coarse = false;
    };

    QOpenGLContext context_;
    vtkNew<vtkGenericOpenGLRenderWindow> window_;
    vtkNew<vtkRenderer> back_;
    /// It is drawn after `back_` with the same depth buffer, so buildings still hide its layers.
    vtkNew<vtkRenderer> front_;
    std::map<Layer, Drawn> drawn_;
    vtkNew<vtkTexture> heat_map_;
    vtkNew<vtkActor> sky_;
};

QSurfaceFormat Renderer::requiredFormat() {
    QSurfaceFormat format;
    format.setRenderableType(QSurfaceFormat::OpenGL);
    format.setVersion(3, 2);
    format.setProfile(QSurfaceFormat::CoreProfile);
    return format;
}

bool Renderer::isSupported() {
    QOpenGLContext context;
    context.setFormat(requiredFormat());
    return context.create() && context.format().version() >= qMakePair(3, 2);
}

Renderer::Renderer(QOffscreenSurface& surface) : scene_(std::make_unique<Scene>(surface)) {}

Renderer::~Renderer() = default;

QImage Renderer::draw(const Shot& shot) {
    constexpr int kMostTilePixels = 2560;
    scene_->arrange(shot);
    const int tiles =
        (std::max(shot.pixels.width(), shot.pixels.height()) + kMostTilePixels - 1) / kMostTilePixels;
    if (tiles == 1) return scene_->drawTile(shot, shot.pixels, 1, {});

    const QSize size((shot.pixels.width() + tiles - 1) / tiles, (shot.pixels.height() + tiles - 1) / tiles);
    QImage image(shot.pixels, QImage::Format_RGB32);
    QPainter painter(&image);
    for (int i = 0; i < tiles * tiles; ++i) {
        const QPoint tile(i % tiles, i / tiles);
        painter.drawImage(tile.x() * size.width(), (tiles - 1 - tile.y()) * size.height(),
                          scene_->drawTile(shot, size, tiles, tile));
    }
    painter.end();
    return image;
}

}  // namespace radiowing::ui
