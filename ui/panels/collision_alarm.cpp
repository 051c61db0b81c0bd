#include "ui/panels/collision_alarm.h"

#include <QBoxLayout>
#include <QLabel>
#include <QPushButton>

#include "ui/support/colours.h"

namespace radiowing::ui {

QWidget* makeCollisionAlarm(Document& document, PlanRunner& runner) {
    auto* alarm = new QFrame;
    alarm->setObjectName("collisionAlarm");
    alarm->setStyleSheet(QString("#collisionAlarm { background: %1 } QLabel { color: white }")
                             .arg(QColor(kAlarmColour).name()));
    auto* text = new QLabel;
    text->setWordWrap(true);
    auto* button = new QPushButton(QObject::tr("Plan Again, Allowing for Errors"));
    button->setObjectName("robustOffer");
    button->setToolTip(QObject::tr("Turns on “Plan for errors”, and plans again with room for them"));
    auto* layout = new QVBoxLayout(alarm);
    layout->setContentsMargins(8, 4, 8, 5);
    layout->setSpacing(3);
    layout->addWidget(text);
    layout->addWidget(button);

    const auto refresh = [&document, &runner, alarm, text, button] {
        const StressReport* outlook = document.outlook().get();
        alarm->setVisible(document.hasCurrentResult() && !runner.isRunning() && outlook != nullptr &&
                          outlook->collision_share >= StressReport::kWorryingCollisionShare);
        if (outlook == nullptr || alarm->isHidden()) return;
        const Scenario& planned = document.result()->problem->scenario;
        const bool is_robust = planned.joint.robust && document.result()->algorithm == "joint";
        text->setText(
            QObject::tr("<b>Not safe to fly: %1% of flights collide</b> with position errors of %2 m.")
                .arg(100 * outlook->collision_share, 0, 'f', 0)
                .arg(planned.errors.position_m) +
            (is_robust ? QObject::tr(" Raise “Clearance”, or move the starts and ends into the open.")
                       : QString()));
        button->setVisible(!is_robust);
    };
    for (const auto signal :
         {&Document::scenarioChanged, &Document::resultChanged, &Document::outlookChanged})
        QObject::connect(&document, signal, alarm, refresh);
    QObject::connect(&runner, &PlanRunner::runningChanged, alarm, refresh);
    QObject::connect(button, &QPushButton::clicked, alarm, [&document, &runner] {
        document.edit(QObject::tr("plan for errors"),
                      [](Scenario& scenario) { scenario.joint.robust = true; });
        runner.start("joint", document.result()->seed);
    });
    alarm->hide();
    return alarm;
}

}  // namespace radiowing::ui
