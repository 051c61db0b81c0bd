#include "ui/view/canvas.h"

#include <mutex>

#include "core/base/stopwatch.h"

namespace radiowing::ui {
namespace {

/// If an antialiased frame takes less than this, a moving scene gets such frames too. A higher limit gives
/// smooth edges on slower machines, at a lower frame rate.
constexpr double kQuickFrameS = 0.02;
/// A moving scene is drawn frugally if its frames otherwise take longer than this.
constexpr double kAffordableFrameS = 0.032;
/// The pause after which a rough picture is redrawn finely. After a shorter one, that slow frame would more
/// often delay the next move.
constexpr int kRestMs = 350;
/// The longest that await() delays a picture.
constexpr int kMostAwaitedMs = 80;

/// VTK has global state without locks, such as its log of timings. So if there are two canvases, their
/// threads take turns in VTK.
std::unique_lock<std::mutex> lockVtk() {
    static std::mutex mutex;
    return std::unique_lock(mutex);
}

}  // namespace

Canvas::Canvas() {
    surface_.setFormat(Renderer::requiredFormat());
    surface_.create();
    on_thread_.moveToThread(&thread_);
    thread_.start();
    for (QTimer* timer : {&soon_, &at_rest_}) timer->setSingleShot(true);
    connect(&soon_, &QTimer::timeout, this, [this] {
        awaited_.reset();
        start(fine_is_quick_);
    });
    connect(&at_rest_, &QTimer::timeout, this, [this] { start(true); });
}

Canvas::~Canvas() {
    QMetaObject::invokeMethod(
        &on_thread_,
        [this] {
            const auto turn = lockVtk();
            renderer_.reset();
        },
        Qt::BlockingQueuedConnection);
    thread_.quit();
    thread_.wait();
}

void Canvas::set(Layer layer, std::variant<Mesh, Sheet> content) {
    shot_.layers[layer] = std::make_shared<const std::variant<Mesh, Sheet>>(std::move(content));
    if (awaited_ == layer) soon_.stop();
    change();
}

void Canvas::await(Layer layer) {
    awaited_ = layer;
    soon_.start(kMostAwaitedMs);
}

void Canvas::paintGround(std::function<Sheet()> paint) {
    const auto task = std::make_shared<std::packaged_task<Sheet()>>(std::move(paint));
    ground_ = task->get_future();
    painting_.start([this, task](const std::stop_token&, const Job::Post&) {
        (*task)();
        return [this] { takeGround(); };
    });
}

void Canvas::takeGround() {
    if (ground_.valid()) set(Layer::Ground, ground_.get());
}

const Shot& Canvas::latest() {
    takeGround();
    return shot_;
}

void Canvas::setCamera(const Camera& camera, double pixel_ratio) {
    shot_.camera = camera;
    shot_.pixels = (camera.viewport * pixel_ratio).toSize();
    change();
}

void Canvas::setHidden(std::set<Layer> layers) {
    if (layers == shot_.hidden) return;
    shot_.hidden = std::move(layers);
    change();
}

void Canvas::setBackground(const QColor& colour, const QColor& sky) {
    shot_.background = colour;
    shot_.sky = sky;
    change();
}

void Canvas::setLive(bool live) {
    live_ = live;
    change();
}

void Canvas::change() {
    stale_ = true;
    at_rest_.stop();
    // Through the event loop, so that the changes of one edit make one picture.
    if (!soon_.isActive()) soon_.start(0);
}

void Canvas::start(bool fine) {
    if (ground_.valid()) return;
    if (drawing_ || (!stale_ && pictured_.fine) || !live_ || shot_.pixels.isEmpty()) return;
    drawing_ = true;
    stale_ = false;
    shot_.fine = fine;
    Shot shot = shot_;
    shot.is_frugal = !fine && full_frame_s_ > kAffordableFrameS;
    QMetaObject::invokeMethod(&on_thread_, [this, shot] {
        const Stopwatch clock;
        const QImage picture = drawOnThread(shot);
        QMetaObject::invokeMethod(
            this, [this, shot, picture, seconds = clock.seconds()] { finish(shot, picture, seconds); });
    });
}

void Canvas::finish(const Shot& shot, const QImage& picture, double seconds) {
    drawing_ = false;
    pictured_ = shot;
    picture_ = picture;
    if (shot.fine) fine_is_quick_ = seconds < kQuickFrameS;
    // One slow frame, as after a new texture, must not decide. A frugal frame saves at most about half of the
    // time.
    constexpr double kWeightOfLatest = 0.08;
    const double full_s = std::min(shot.is_frugal ? 2 * seconds : seconds, 2 * kAffordableFrameS);
    if (!shot.fine) full_frame_s_ = std::lerp(full_frame_s_, full_s, kWeightOfLatest);
    if (stale_ && !awaited_) start(fine_is_quick_);
    if (!stale_ && !drawing_ && !shot.fine) at_rest_.start(kRestMs);
    emit pictureChanged();
}

QImage Canvas::drawOnThread(const Shot& shot) {
    const auto turn = lockVtk();
    if (!renderer_) renderer_.emplace(surface_);
    return renderer_->draw(shot);
}

QImage Canvas::draw(const Shot& shot) {
    QImage picture;
    QMetaObject::invokeMethod(
        &on_thread_, [&] { picture = drawOnThread(shot); }, Qt::BlockingQueuedConnection);
    return picture;
}

}  // namespace radiowing::ui
