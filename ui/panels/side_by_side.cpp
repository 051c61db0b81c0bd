#include "ui/panels/side_by_side.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QLabel>
#include <QScopedValueRollback>
#include <QSlider>

#include "ui/panels/play_button.h"
#include "ui/render/video.h"
#include "ui/support/dialogs.h"
#include "ui/support/plain_words.h"
#include "ui/support/text.h"

namespace radiowing::ui {
namespace {

/// The slider's steps, each of which is played for one tick. That makes 20 s.
constexpr int kSideBySideSteps = 400;
constexpr int kSideBySideTickMs = 50;

}  // namespace

SideBySide::SideBySide(const KeptRun& left, const KeptRun& right, const Display& display, QWidget* parent)
    : QWidget(parent, Qt::Window),
      film_(new QComboBox),
      play_(new PlayButton(tr("Play or pause both"))),
      slider_(new QSlider(Qt::Horizontal)) {
    setObjectName("sideBySide");
    setWindowTitle(tr("Runs %1 and %2").arg(left.number).arg(right.number));
    setAttribute(Qt::WA_DeleteOnClose);
    resize(sizeOnScreen(*this, {1320, 660}));

    film_->setObjectName("sideBySideFilm");
    if (left.recording || right.recording) film_->addItem(tr("Searches"), static_cast<int>(Film::Search));
    film_->addItem(tr("Flights"), static_cast<int>(Film::Flight));
    slider_->setObjectName("sideBySideSlider");
    slider_->setToolTip(
        tr("Both searches at the same share of their iterations, or both flights at the same time"));
    slider_->setMaximum(kSideBySideSteps);
    auto* views = new QHBoxLayout;
    views->addLayout(makeSide(0, left, display), 1);
    views->addLayout(makeSide(1, right, display), 1);
    auto* controls = new QHBoxLayout;
    for (QWidget* widget : std::initializer_list<QWidget*>{film_, play_, slider_})
        controls->addWidget(widget);
    auto* layout = new QVBoxLayout(this);
    layout->addLayout(views, 1);
    layout->addLayout(controls);

    timer_.setInterval(kSideBySideTickMs);
    connect(&timer_, &QTimer::timeout, this, &SideBySide::advance);
    connect(play_, &QToolButton::toggled, this, [this](bool plays) {
        if (!plays) return timer_.stop();
        if (slider_->value() == kSideBySideSteps) slider_->setValue(0);
        timer_.start();
    });
    connect(slider_, &QSlider::valueChanged, this, &SideBySide::showMoment);
    connect(film_, &QComboBox::currentIndexChanged, this, &SideBySide::showMoment);
    showMoment();
}

SideBySide::~SideBySide() {
    for (Studio& studio : studios_) studio.view->disconnect(this);
}

QLayout* SideBySide::makeSide(int side, const KeptRun& run, const Display& display) {
    Studio& studio = studios_[side];
    const std::shared_ptr<const Problem>& problem = run.result.problem;
    studio.open(
        {.kind = OpenedFile::Kind::Result,
         .contents = {
             .scenario = problem->scenario, .mapped = problem, .runs = {run}, .run_in_view = run.number}});
    studio.state.change([&](Display& own) {
        for (const LayerSwitch& layer : layerSwitches()) own.*layer.field = display.*layer.field;
        own.quantity = display.quantity;
        own.colours = display.colours;
        own.see_through = display.see_through;
    });
    connect(studio.view, &SceneView::cameraMoved, this, [this, side] { shareCameraOf(side); });

    QString text = tr("Run %1: %2")
                       .arg(run.number)
                       .arg(run.name.empty() ? plannerTitle(run.result.algorithm) : toQt(run.name));
    if (!run.recording) text += tr(" (its search was not recorded)");
    auto* title = new QLabel(text);
    title->setTextFormat(Qt::PlainText);
    title->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    auto* column = new QVBoxLayout;
    column->addWidget(title);
    column->addWidget(studio.view, 1);
    return column;
}

void SideBySide::shareCameraOf(int side) {
    if (is_sharing_camera_) return;
    const QScopedValueRollback sharing(is_sharing_camera_, true);
    // The other view does not frame the site for itself, since its flights would give it another camera.
    studios_[1 - side].view->restoreCamera(studios_[side].view->camera(), false);
}

void SideBySide::showMoment() {
    const double share = 1.0 * slider_->value() / kSideBySideSteps;
    const bool shows_searches = film_->currentData().toInt() == static_cast<int>(Film::Search);
    const double longer_s = std::max(planDurationS(studios_[0].document.scenario()),
                                     planDurationS(studios_[1].document.scenario()));
    for (Studio& studio : studios_) {
        studio.replay.seek(qRound((shows_searches ? share : 1) * studio.replay.length()));
        studio.state.setTime(shows_searches ? 0 : share * longer_s / studio.document.scenario().slot_s);
    }
}

void SideBySide::advance() {
    slider_->setValue(slider_->value() + 1);
    if (slider_->value() == kSideBySideSteps) play_->setChecked(false);
}

}  // namespace radiowing::ui
