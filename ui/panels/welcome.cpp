#include "ui/panels/welcome.h"

#include <QAction>
#include <QCommandLinkButton>
#include <QVBoxLayout>

#include "ui/support/pictures.h"

namespace radiowing::ui {

QWidget* makeWelcome(const QWidget& window, const Document& document, const PlanRunner& runner) {
    auto* welcome = new QWidget;
    welcome->setObjectName("welcome");
    // Without a frame they would not look like buttons.
    welcome->setStyleSheet(
        "QCommandLinkButton { border: 1px solid palette(mid); border-radius: 4px; background: palette(base) }"
        "QCommandLinkButton:hover, QCommandLinkButton:focus { border-color: palette(highlight) }");
    auto* layout = new QVBoxLayout(welcome);
    layout->setContentsMargins(4, 2, 4, 2);
    layout->setSpacing(3);
    const auto add = [&](const char* name, const char* icon_name, const QString& title, const QString& text,
                         const QStringList& actions) {
        auto* button = new QCommandLinkButton(title, text);
        button->setObjectName(name);
        button->setIcon(icon(icon_name));
        layout->addWidget(button);
        QObject::connect(button, &QPushButton::clicked, welcome, [&window, actions] {
            for (const QString& action : actions) window.findChild<QAction*>(action)->trigger();
        });
    };
    add("welcomePaper", "swarm", QObject::tr("Watch the paper's algorithm"),
        QObject::tr("Its swarm searches this campus."), {"swarm"});
    add("welcomeJob", "optimise", QObject::tr("Plan an example job"),
        QObject::tr("A drone collects two robots' video."), {"example patrol-video", "optimise"});
    add("welcomeSite", "globe", QObject::tr("Start on your own site"),
        QObject::tr("From a place's name, or a map file."), {"downloadSite"});
    QObject::connect(&document, &Document::scenarioChanged, welcome, &QWidget::hide);
    QObject::connect(&runner, &PlanRunner::recordingChanged, welcome, &QWidget::hide);
    welcome->hide();
    return welcome;
}

}  // namespace radiowing::ui
