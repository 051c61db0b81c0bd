#include "ui/panels/parameter_form.h"

#include <QCheckBox>
#include <QComboBox>
#include <QEvent>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QScrollArea>
#include <QToolButton>

#include "ui/panels/job_editors.h"
#include "ui/support/dialogs.h"
#include "ui/support/plain_words.h"
#include "ui/support/text.h"
#include "ui/support/user_units.h"

namespace radiowing::ui {
namespace {

QLabel* sectionHeading(const QString& title) {
    auto* heading = new QLabel(title);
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

}  // namespace

ParameterForm::ParameterForm(Document& document)
    : document_(document),
      form_(new QFormLayout),
      search_(new QLineEdit),
      advanced_(new QToolButton),
      no_match_(new QLabel(tr("No parameter has those words."))),
      error_(makeErrorLabel("parameterError")) {
    search_->setObjectName("parameterSearch");
    search_->setPlaceholderText(tr("Search all parameters"));
    search_->setClearButtonEnabled(true);
    advanced_->setObjectName("advanced");
    advanced_->setText(tr("Advanced"));
    advanced_->setCheckable(true);
    advanced_->setAutoRaise(true);
    advanced_->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);

    form_->setVerticalSpacing(2);
    form_->setContentsMargins(6, 0, 4, 4);
    addJobRows();
    form_->addRow(advanced_);
    form_->addRow(no_match_);
    addAdvancedRows();

    auto* scroll = new QScrollArea;
    scroll->setWidget(new QWidget);
    scroll->widget()->setLayout(form_);
    scroll->setWidgetResizable(true);
    scroll->setFrameShape(QFrame::NoFrame);

    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->setSpacing(3);
    layout->addWidget(search_);
    layout->addWidget(scroll);
    layout->addWidget(error_);
    connect(&document, &Document::scenarioChanged, this, &ParameterForm::showValues);
    connect(search_, &QLineEdit::textChanged, this, &ParameterForm::showMatchingRows);
    connect(advanced_, &QToolButton::toggled, this, &ParameterForm::showMatchingRows);
    showValues();
    showMatchingRows();
}

void ParameterForm::addJobRows() {
    const FormEdit edit = std::bind_front(&ParameterForm::edit, this);
    const auto addKeys = [this](std::initializer_list<std::string_view> keys) {
        for (const std::string_view key : keys) addParameter(findParameter(key));
    };
    addHeading(tr("Site"));
    addKeys({"flight.min_altitude_m", "flight.max_altitude_m", "flight.clearance_m", "flight.wind_mps"});
    addHeading(tr("Robots and their data"));
    addRow(tr("Duration (min)"), makeDurationEditor(document_, edit));
    addRow({}, makeRobotTable(document_, edit));
    addHeading(tr("Drones"));
    addRow(tr("Aircraft"), makeAircraftChoice(document_, edit));
    addRow(tr("Number"), makeDroneCount(document_, edit));
    addKeys({"flight.max_speed_mps", "flight.battery_wh"});
    addHeading(tr("Radio"));
    addRow(tr("Radio"), makeRadioChoice(document_, edit));
    addKeys({"radio.max_power_w", "radio.frequency_hz", "radio.channels"});
    addHeading(tr("Goal"));
    addKeys({"objective", "joint.robust"});
    main_rows_ = countOf(rows_);
}

void ParameterForm::addAdvancedRows() {
    std::optional<std::string_view> section;
    for (const Parameter& parameter : parameters()) {
        if (std::ranges::count(rows_, &parameter, &Row::parameter) > 0) continue;
        if (section != parameter.section()) addHeading(sectionTitle(parameter.section()));
        section = parameter.section();
        addParameter(parameter);
    }
}

void ParameterForm::addHeading(const QString& title) {
    last_heading_ = sectionHeading(title);
    form_->addRow(last_heading_);
}

void ParameterForm::addRow(const QString& label, QWidget* editor, const Parameter* parameter) {
    editor->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    // Otherwise a turn of the wheel that scrolls the form would change whatever it passes over.
    editor->setFocusPolicy(Qt::StrongFocus);
    if (qobject_cast<QAbstractScrollArea*>(editor) == nullptr) editor->installEventFilter(this);
    if (label.isEmpty()) {
        form_->addRow(editor);
    } else {
        form_->addRow(label, editor);
        form_->labelForField(editor)->setToolTip(editor->toolTip());
    }
    QStringList about{label, editor->toolTip(), last_heading_->text()};
    if (parameter != nullptr) about << toQt(parameter->key) << sectionTitle(parameter->section());
    rows_.push_back({parameter, editor, last_heading_, about.join(' ')});
}

void ParameterForm::addParameter(const Parameter& parameter) {
    QWidget* editor = makeEditor(parameter);
    editor->setObjectName(toQt(parameter.key));
    // As markup, so that a long tip is wrapped.
    const QString usual = parameter.get({}) ? shownValue(parameter, {}) : meaningOfEmpty(parameter);
    editor->setToolTip(
        tr("<p>%1 Default in a file: %2.</p>").arg(translated(parameter.help).toHtmlEscaped(), usual));
    addRow(labelWithUnit(parameter), editor, &parameter);
}

bool ParameterForm::eventFilter(QObject* editor, QEvent* event) {
    if (event->type() != QEvent::Wheel || static_cast<QWidget*>(editor)->hasFocus()) return false;
    event->ignore();
    return true;
}

void ParameterForm::showMatchingRows() {
    const bool is_searching = !search_->text().trimmed().isEmpty();
    QSet<const QLabel*> headings_in_use;
    for (const Row& row : rows_) {
        const auto mentions = [&row](const QString& word) {
            return row.about.contains(word, Qt::CaseInsensitive);
        };
        const bool is_shown =
            is_searching ? std::ranges::all_of(search_->text().split(' ', Qt::SkipEmptyParts), mentions)
                         : &row - rows_.data() < main_rows_ || advanced_->isChecked();
        form_->setRowVisible(row.editor, is_shown);
        if (is_shown) headings_in_use.insert(row.heading);
    }
    for (const Row& row : rows_) form_->setRowVisible(row.heading, headings_in_use.contains(row.heading));
    form_->setRowVisible(advanced_, !is_searching);
    form_->setRowVisible(no_match_, headings_in_use.isEmpty());
    advanced_->setArrowType(advanced_->isChecked() ? Qt::DownArrow : Qt::RightArrow);
}

QWidget* ParameterForm::makeEditor(const Parameter& parameter) {
    if (parameter.kind() == Parameter::Kind::Flag) {
        auto* box = new QCheckBox;
        connect(box, &QCheckBox::clicked, this,
                [this, &parameter](bool on) { apply(parameter, [on] { return on ? 1 : 0; }); });
        return box;
    }
    if (parameter.kind() == Parameter::Kind::Choice) {
        auto* combo = new QComboBox;
        for (int choice = 0; choice < countOf(parameter.choices); ++choice)
            combo->addItem(choiceTitle(parameter, choice));
        connect(combo, &QComboBox::activated, this,
                [this, &parameter](int row) { apply(parameter, [row] { return row; }); });
        return combo;
    }
    auto* line = new QLineEdit;
    if (parameter.kind() == Parameter::Kind::OptionalReal)
        line->setPlaceholderText(meaningOfEmpty(parameter));
    connect(line, &QLineEdit::editingFinished, this, [this, &parameter, line] {
        if (line->isModified()) apply(parameter, [&] { return typedValue(parameter, line->text()); });
    });
    return line;
}

void ParameterForm::apply(const Parameter& parameter, const std::function<Parameter::Value()>& value) {
    edit(tr("change %1").arg(fullLabel(parameter)),
         [&](Scenario& scenario) { parameter.set(scenario, value()); });
}

void ParameterForm::edit(const QString& description, const std::function<void(Scenario&)>& change) {
    const Message error = failureOf([&] { document_.edit(description, change); });
    showValues();
    error_->setText(plainRefusal(error));
    error_->setVisible(!error.empty());
}

void ParameterForm::showValues() {
    error_->hide();
    for (const Row& row : rows_) {
        if (row.parameter == nullptr) continue;
        const Parameter::Value value = row.parameter->get(document_.scenario());
        if (auto* box = qobject_cast<QCheckBox*>(row.editor)) box->setChecked(value != 0);
        if (auto* combo = qobject_cast<QComboBox*>(row.editor))
            combo->setCurrentIndex(static_cast<int>(*value));
        if (auto* line = qobject_cast<QLineEdit*>(row.editor))
            line->setText(shownValue(*row.parameter, document_.scenario()));
    }
}

}  // namespace radiowing::ui
