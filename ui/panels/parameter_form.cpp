#include "ui/panels/parameter_form.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QScrollArea>

#include <utility>

#include "ui/support/dialogs.h"
#include "ui/support/text.h"

namespace radiowing::ui {
namespace {

QLabel* sectionHeading(std::string_view section) {
    const QHash<QString, QString> titles{
        {"", ParameterForm::tr("Time and place")},         {"radio", ParameterForm::tr("Radio")},
        {"flight", ParameterForm::tr("Flight")},           {"autopilot", ParameterForm::tr("Autopilot")},
        {"errors", ParameterForm::tr("Errors in flight")}, {"area", ParameterForm::tr("Area")},
        {"tracer", ParameterForm::tr("Radio model")},      {"joint", ParameterForm::tr("Joint planner")},
        {"sca", ParameterForm::tr("Convex steps")},        {"swarm", ParameterForm::tr("Swarm")},
        {"ga", ParameterForm::tr("Genetic algorithm")}};
    auto* heading = new QLabel(titles.value(toQt(section), toQt(section)));
    QFont bold = heading->font();
    bold.setBold(true);
    heading->setFont(bold);
    heading->setContentsMargins(0, 6, 0, 0);
    return heading;
}

QString meaningOfEmpty(const Parameter& parameter) {
    if (parameter.section() == "autopilot") return ParameterForm::tr("factory");
    if (parameter.section() == "flight" || parameter.section() == "radio")
        return ParameterForm::tr("no limit");
    return parameter.section().empty() ? ParameterForm::tr("unknown") : ParameterForm::tr("automatic");
}

}  // namespace

ParameterForm::ParameterForm(Document& document)
    : document_(document), error_(makeErrorLabel("parameterError")) {
    auto* rows = new QWidget;
    auto* form = new QFormLayout(rows);
    form->setVerticalSpacing(3);
    std::optional<std::string_view> section;
    for (const Parameter& parameter : parameters()) {
        if (std::exchange(section, parameter.section()) != parameter.section())
            form->addRow(sectionHeading(parameter.section()));
        QWidget* editor = editors_.emplace_back(makeEditor(parameter));
        editor->setObjectName(toQt(parameter.key));
        editor->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
        editor->setToolTip(
            tr("%1\n%2, default %3")
                .arg(translated(parameter.help), toQt(parameter.key), toQt(parameter.text({}))));
        form->addRow(parameter.unit.empty()
                         ? translated(parameter.label)
                         : tr("%1 (%2)").arg(translated(parameter.label), toQt(parameter.unit)),
                     editor);
    }
    auto* scroll = new QScrollArea;
    scroll->setWidget(rows);
    scroll->setWidgetResizable(true);
    scroll->setFrameShape(QFrame::NoFrame);

    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->addWidget(scroll);
    layout->addWidget(error_);
    connect(&document, &Document::scenarioChanged, this, &ParameterForm::showValues);
    showValues();
}

QWidget* ParameterForm::makeEditor(const Parameter& parameter) {
    if (parameter.kind() == Parameter::Kind::Flag) {
        auto* box = new QCheckBox;
        connect(box, &QCheckBox::clicked, this,
                [this, &parameter](bool on) { apply(parameter, on ? "true" : "false"); });
        return box;
    }
    if (parameter.kind() == Parameter::Kind::Choice) {
        auto* combo = new QComboBox;
        for (const std::string_view choice : parameter.choices) combo->addItem(toQt(choice));
        connect(combo, &QComboBox::textActivated, this,
                [this, &parameter](const QString& choice) { apply(parameter, choice); });
        return combo;
    }
    auto* line = new QLineEdit;
    if (parameter.kind() == Parameter::Kind::OptionalReal)
        line->setPlaceholderText(meaningOfEmpty(parameter));
    connect(line, &QLineEdit::editingFinished, this, [this, &parameter, line] {
        if (!line->isModified()) return;
        apply(parameter,
              line->text().trimmed().isEmpty() ? "null" : line->text().replace(locale().decimalPoint(), "."));
    });
    return line;
}

void ParameterForm::apply(const Parameter& parameter, const QString& text) {
    const QString error = failureOf([&] {
        document_.edit(tr("change %1").arg(toQt(parameter.key)), [&](Scenario& scenario) {
            applyOverride(scenario, (toQt(parameter.key) + '=' + text).toStdString());
        });
    });
    showValues();
    error_->setText(error);
    error_->setVisible(!error.isEmpty());
}

void ParameterForm::showValues() {
    error_->hide();
    for (std::size_t i = 0; i < editors_.size(); ++i) {
        const Parameter::Value value = parameters()[i].get(document_.scenario());
        if (auto* box = qobject_cast<QCheckBox*>(editors_[i])) box->setChecked(value != 0);
        if (auto* combo = qobject_cast<QComboBox*>(editors_[i]))
            combo->setCurrentIndex(static_cast<int>(*value));
        if (auto* line = qobject_cast<QLineEdit*>(editors_[i]))
            line->setText(value ? QString::number(*value, 'g', 9) : QString());
    }
}

}  // namespace radiowing::ui
