#include "ui/files/picture_commands.h"

#include <QCheckBox>
#include <QComboBox>
#include <QDoubleSpinBox>
#include <QFormLayout>
#include <QLabel>
#include <QProgressDialog>

#include "core/scenario/route.h"
#include "ui/charts/page_dialog.h"
#include "ui/render/plate.h"
#include "ui/support/dialogs.h"

namespace radiowing::ui {
namespace {

std::optional<VideoOptions> askForVideo(QWidget& window, const Studio& studio, Film film) {
    QDialog dialog(&window);
    dialog.setWindowTitle(QObject::tr("Export a Video"));
    auto* size = new QComboBox;
    size->setObjectName("videoSize");
    for (const QSize pixels : {QSize(640, 360), {1280, 720}, {1920, 1080}, {3840, 2160}, {1080, 1080}})
        size->addItem(QObject::tr("%1 × %2 pixels").arg(pixels.width()).arg(pixels.height()), pixels);
    size->setCurrentIndex(1);
    auto* speed = new QDoubleSpinBox;
    speed->setObjectName("videoSpeed");
    speed->setRange(VideoOptions::kLeastSpeed, VideoOptions::kMostSpeed);
    speed->setSuffix(film == Film::Flight ? QObject::tr(" × real time") : QObject::tr(" ×"));
    // At first, a speed at which it takes no more than half a minute.
    constexpr double kUsualVideoS = 30;
    speed->setValue(film == Film::Flight ? std::ceil(planDurationS(studio.document.scenario()) / kUsualVideoS)
                                         : 1);
    auto* length = new QLabel;
    const auto showLength = [&] {
        length->setText(QObject::tr("%1 s").arg(videoSeconds(studio, film, speed->value()), 0, 'f', 1));
    };
    QObject::connect(speed, &QDoubleSpinBox::valueChanged, &dialog, showLength);
    showLength();
    auto* white = new QCheckBox(QObject::tr("White background"));
    auto* camera = new QComboBox(&dialog);
    camera->setObjectName("videoCamera");
    camera->addItem(QObject::tr("As in the view"));
    std::vector<ObjectId> followed(1);
    for (const Label& vehicle : studio.view->overlay().labels.vehicles) {
        followed.push_back(vehicle.object);
        camera->addItem(QObject::tr("Follows %1").arg(nameOf(studio.document.scenario(), vehicle.object)));
    }
    auto* form = new QFormLayout(&dialog);
    if (film == Film::Search) {
        auto* run = new QLabel(studio.replay.title());
        run->setTextFormat(Qt::PlainText);
        form->addRow(QObject::tr("Run"), run);
    }
    form->addRow(QObject::tr("Camera"), camera);
    form->setRowVisible(camera, film == Film::Flight);
    form->addRow(QObject::tr("Size"), size);
    form->addRow(QObject::tr("Speed"), speed);
    form->addRow(QObject::tr("Length"), length);
    form->addRow(white);
    addOkAndCancel(dialog);
    if (dialog.exec() != QDialog::Accepted) return std::nullopt;
    return VideoOptions{.picture = {.size = size->currentData().toSize(), .white = white->isChecked()},
                        .speed = speed->value(),
                        .followed = followed[camera->currentIndex()]};
}

}  // namespace

QString askAndSavePicture(QWidget& window, Studio& studio) {
    // Playback stops when the time is set, so that the file shows what the preview did.
    studio.state.setTime(studio.state.slot());
    // Both are taken now, since a run may end while a dialog is open.
    const PlatePair plates = platePairOf(studio);
    const QString title = QObject::tr("Export a Picture");
    const QCheckBox* legend = nullptr;
    const auto chosenPlate = [&] { return legend->isChecked() ? plates.with_legend : plates.without_legend; };
    PageDialog dialog(&window, title, chosenPlate);
    legend = dialog.addSwitch("pictureLegend", QObject::tr("Labels, axes and key"));
    if (dialog.exec() != QDialog::Accepted) return {};
    const QString path =
        askFileToSave(&window, title, QObject::tr("PNG (*.png);;PDF (*.pdf);;SVG (*.svg)"), "-view");
    const auto save = [&] { saveDrawing(chosenPlate(), path, dialog.options()); };
    return !path.isEmpty() && attempt(&window, save) ? path : QString();
}

QString askAndSaveVideo(QWidget& window, Studio& studio, Film film) {
    const std::optional<VideoOptions> options = askForVideo(window, studio, film);
    if (!options) return {};
    const QString path = askFileToSave(&window, QObject::tr("Export a Video"),
                                       QObject::tr("MP4 (*.mp4);;WebM (*.webm);;GIF (*.gif)"),
                                       film == Film::Flight ? "-flight" : "-search");
    if (path.isEmpty()) return {};
    QProgressDialog progress(QObject::tr("Recording the video…"), QObject::tr("Cancel"), 0, 1, &window);
    progress.setWindowModality(Qt::WindowModal);
    progress.setMinimumDuration(0);
    bool finished = false;
    attempt(&window, [&] {
        finished = saveVideo(studio, film, path, *options, [&](int frame, int frames) {
            progress.setMaximum(frames);
            progress.setValue(frame);
            return !progress.wasCanceled();
        });
    });
    return finished ? path : QString();
}

}  // namespace radiowing::ui
