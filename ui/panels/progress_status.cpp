#include "ui/panels/progress_status.h"
#include "ui/support/plain_words.h"
#include "ui/support/text.h"

#include <QBoxLayout>
#include <QLabel>
#include <QProgressBar>

namespace radiowing::ui {

QWidget* makeProgressStatus(const Document& document, const PlanRunner& runner, const SearchReplay& replay) {
    auto* status = new QWidget;
    auto* label = new QLabel;
    label->setObjectName("progressText");
    auto* bar = new QProgressBar;
    bar->setFixedSize(160, 12);
    bar->setTextVisible(false);
    auto* layout = new QHBoxLayout(status);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->addStretch();
    layout->addWidget(label);
    layout->addWidget(bar);

    const auto refresh = [&document, &runner, status, label, bar] {
        status->setVisible(document.maps().isBusy() || runner.isRunning());
        if (document.maps().isBusy())
            return label->setText(document.maps().mapSet() ? QObject::tr("Reading radio maps")
                                                           : QObject::tr("Tracing radio maps"));
        if (!runner.recording()) return;
        const Recording::Latest latest = runner.recording()->latest();
        QStringList parts{describePhase(latest.phase, latest.round)};
        const Gauge& gauge = runner.recording()->gauge();
        if (runner.sizedFleet() > 0)
            parts.prepend(QObject::tr("Trying a fleet of %1").arg(runner.sizedFleet()));
        if (latest.best) parts << QObject::tr("best %1").arg(toQt(gauge.text(gauge.of(latest.point), 2)));
        if (runner.heldFor()) parts << QObject::tr("paused");
        if (latest.seconds_left && !runner.heldFor())
            parts << QObject::tr("about %1 s left").arg(std::ceil(*latest.seconds_left));
        label->setText(parts.join(", "));
        bar->show();
        bar->setMaximum(100);
        bar->setValue(qRound(100 * latest.share_done));
    };
    QObject::connect(&document.maps(), &MapSupply::changed, status, refresh);
    QObject::connect(&runner, &PlanRunner::runningChanged, status, refresh);
    QObject::connect(&replay, &SearchReplay::changed, status, refresh);
    QObject::connect(&document.maps(), &MapSupply::progress, bar, [bar](int done, int total) {
        bar->show();
        bar->setMaximum(total);
        bar->setValue(done);
    });
    return status;
}

}  // namespace radiowing::ui
