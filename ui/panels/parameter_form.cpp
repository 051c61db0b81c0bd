#include "ui/panels/parameter_form.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QMenu>
#include <QPushButton>
#include <QScrollArea>
#include <QToolButton>

#include "core/scenario/presets.h"
#include "ui/panels/radio_choice.h"
#include "ui/support/dialogs.h"
#include "ui/support/plain_words.h"
#include "ui/support/text.h"

namespace radiowing::ui {
namespace {

/// What most missions need, in the order shown.
constexpr std::array<std::string_view, 13> kMainKeys{"objective",
                                                     "radio.channels",
                                                     "radio.max_power_w",
                                                     "radio.frequency_hz",
                                                     "radio.noise_dbm",
                                                     "slots",
                                                     "slot_s",
                                                     "flight.max_speed_mps",
                                                     "flight.min_altitude_m",
                                                     "flight.max_altitude_m",
                                                     "flight.clearance_m",
                                                     "flight.wind_mps",
                                                     "joint.robust"};

QLabel* sectionHeading(std::string_view section) {
    auto* heading = new QLabel(sectionTitle(section));
    QFont bold = heading->font();
    bold.setBold(true);
    heading->setFont(bold);
    heading->setContentsMargins(0, 6, 0, 0);
    return heading;
}

QString meaningOfEmpty(const Parameter& parameter) {
    if (parameter.section() == "autopilot") return ParameterForm::tr("factory");
    if (parameter.key == "radio.noise_figure_db" || parameter.key == "radio.carrier_sense_dbm")
        return ParameterForm::tr("none");
    if (parameter.key == "flight.wind_from_deg") return ParameterForm::tr("any side");
    if (parameter.section() == "aircraft") return ParameterForm::tr("not given");
    if (parameter.key == "radio.fade_margin_db") return ParameterForm::tr("automatic");
    if (parameter.section() == "flight" || parameter.section() == "radio")
        return ParameterForm::tr("no limit");
    return parameter.section().empty() ? ParameterForm::tr("unknown") : ParameterForm::tr("automatic");
}

bool matchesSearch(const Parameter& parameter, const QString& search) {
    const QString about = QStringList{translated(parameter.label), translated(parameter.help),
                                      toQt(parameter.key), sectionTitle(parameter.section())}
                              .join(' ');
    return std::ranges::all_of(search.split(' ', Qt::SkipEmptyParts), [&](const QString& word) {
        return about.contains(word, Qt::CaseInsensitive);
    });
}

}  // namespace

void usePreset(QWidget* parent, Document& document, std::string_view name) {
    attempt(parent, [&] {
        document.edit(ParameterForm::tr("apply the %1 preset").arg(toQt(name)),
                      [&](Scenario& scenario) { applyPreset(scenario, name); });
    });
}

ParameterForm::ParameterForm(Document& document)
    : document_(document),
      form_(new QFormLayout),
      search_(new QLineEdit),
      advanced_(new QToolButton),
      no_match_(new QLabel(tr("No parameter has those words."))),
      error_(makeErrorLabel("parameterError")) {
    search_->setObjectName("parameterSearch");
    search_->setPlaceholderText(tr("Search all"));
    search_->setClearButtonEnabled(true);
    advanced_->setObjectName("advanced");
    advanced_->setText(tr("Advanced"));
    advanced_->setCheckable(true);
    advanced_->setAutoRaise(true);
    advanced_->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);

    form_->setVerticalSpacing(2);
    form_->setContentsMargins(6, 0, 4, 4);
    form_->addRow(tr("Radio"), makeRadioChoice(document));
    for (const std::string_view key : kMainKeys) addRow(findParameter(key), nullptr);
    form_->addRow(advanced_);
    form_->addRow(no_match_);
    QLabel* heading = nullptr;
    std::optional<std::string_view> section;
    for (const Parameter& parameter : parameters()) {
        if (std::ranges::count(kMainKeys, parameter.key) > 0) continue;
        if (section != parameter.section()) {
            section = parameter.section();
            heading = sectionHeading(parameter.section());
            form_->addRow(heading);
        }
        addRow(parameter, heading);
    }
    auto* scroll = new QScrollArea;
    scroll->setWidget(new QWidget);
    scroll->widget()->setLayout(form_);
    scroll->setWidgetResizable(true);
    scroll->setFrameShape(QFrame::NoFrame);

    auto* top = new QHBoxLayout;
    top->setContentsMargins(4, 0, 4, 0);
    top->addWidget(makePresetChoice(), 3);
    top->addWidget(search_, 2);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->setSpacing(3);
    layout->addLayout(top);
    layout->addWidget(scroll);
    layout->addWidget(error_);
    connect(&document, &Document::scenarioChanged, this, &ParameterForm::showValues);
    connect(search_, &QLineEdit::textChanged, this, &ParameterForm::showMatchingRows);
    connect(advanced_, &QToolButton::toggled, this, &ParameterForm::showMatchingRows);
    showValues();
    showMatchingRows();
}

QWidget* ParameterForm::makePresetChoice() {
    auto* button = new QPushButton(tr("Aircraft"));
    button->setToolTip(tr("Sets the limits of a real autopilot, or the paper's ideal aircraft and radio"));
    button->setMenu(new QMenu(button));
    for (const Preset& preset : presets())
        button->menu()->addAction(translated(preset.summary), this,
                                  [this, &preset] { usePreset(this, document_, preset.name); });
    return button;
}

void ParameterForm::addRow(const Parameter& parameter, QLabel* heading) {
    QWidget* editor = makeEditor(parameter);
    editor->setObjectName(toQt(parameter.key));
    editor->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    const QString usual = parameter.get({}) ? toQt(parameter.text({})) : meaningOfEmpty(parameter);
    // As markup, so that a long tip is wrapped.
    editor->setToolTip(tr("<p>%1 Default: %2.</p>").arg(translated(parameter.help).toHtmlEscaped(), usual));
    form_->addRow(labelWithUnit(parameter), editor);
    form_->labelForField(editor)->setToolTip(editor->toolTip());
    rows_.push_back({&parameter, editor, heading});
}

void ParameterForm::showMatchingRows() {
    const bool is_searching = !search_->text().trimmed().isEmpty();
    QSet<const QLabel*> headings_in_use;
    for (const Row& row : rows_) {
        const bool is_shown = is_searching ? matchesSearch(*row.parameter, search_->text())
                                           : row.heading == nullptr || advanced_->isChecked();
        form_->setRowVisible(row.editor, is_shown);
        if (is_shown) headings_in_use.insert(row.heading);
    }
    for (const Row& row : rows_) {
        if (row.heading != nullptr) form_->setRowVisible(row.heading, headings_in_use.contains(row.heading));
    }
    form_->setRowVisible(advanced_, !is_searching);
    form_->setRowVisible(no_match_, headings_in_use.isEmpty());
    advanced_->setArrowType(advanced_->isChecked() ? Qt::DownArrow : Qt::RightArrow);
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
        for (const std::string_view choice : parameter.choices)
            combo->addItem(toQt(choice).replace('_', ' '));
        connect(combo, &QComboBox::activated, this,
                [this, &parameter](int row) { apply(parameter, toQt(parameter.choices[row])); });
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
    const Message error = failureOf([&] {
        document_.edit(tr("change %1").arg(fullLabel(parameter)), [&](Scenario& scenario) {
            applyOverride(scenario, (toQt(parameter.key) + '=' + text).toStdString());
        });
    });
    showValues();
    error_->setText(plainRefusal(error));
    error_->setVisible(!error.empty());
}

void ParameterForm::showValues() {
    error_->hide();
    for (const Row& row : rows_) {
        const Parameter::Value value = row.parameter->get(document_.scenario());
        if (auto* box = qobject_cast<QCheckBox*>(row.editor)) box->setChecked(value != 0);
        if (auto* combo = qobject_cast<QComboBox*>(row.editor))
            combo->setCurrentIndex(static_cast<int>(*value));
        if (auto* line = qobject_cast<QLineEdit*>(row.editor))
            line->setText(value ? QString::number(*value, 'g', 9) : QString());
    }
}

}  // namespace radiowing::ui
