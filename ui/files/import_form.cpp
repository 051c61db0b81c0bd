#include "ui/files/import_form.h"

#include <QComboBox>
#include <QFormLayout>
#include <QLineEdit>
#include <QListWidget>

#include "ui/support/text.h"

namespace radiowing::ui {

namespace {

bool appliesToFormat(AppliesTo scope, FileFormat format) {
    const bool is_table = format == FileFormat::Table;
    switch (scope) {
        case AppliesTo::Gis: return isGisFormat(format);
        case AppliesTo::Table: return is_table;
        case AppliesTo::GisOrTable: return isGisFormat(format) || is_table;
        case AppliesTo::Metres: return is_table || format == FileFormat::Sumo;
        case AppliesTo::MeshFile: return format == FileFormat::Obj || format == FileFormat::Ply;
        case AppliesTo::GisOrCity: return isGisFormat(format) || isCityFormat(format);
        default: return true;
    }
}

/// The first item of a list stands for "not chosen".
QString entryOf(const QWidget* editor) {
    if (const auto* line = qobject_cast<const QLineEdit*>(editor)) return line->text().trimmed();
    const auto* list = qobject_cast<const QComboBox*>(editor);
    return list->currentText() == list->itemText(0) ? QString() : list->currentText().trimmed();
}

/// A form also takes blanks between several values, and a decimal comma in a single number.
std::string asOnCommandLine(const ImportOption& option, QString entry) {
    if (option.takesSeveral()) return entry.replace(' ', ',').toStdString();
    const bool is_number = !std::holds_alternative<std::string ImportOptions::*>(option.member);
    return (is_number ? entry.replace(',', '.') : entry).toStdString();
}

}  // namespace

ImportForm::ImportForm(Importing kind, std::function<void()> on_change)
    : kind_(kind), on_change_(std::move(on_change)), form_(new QFormLayout(this)), layers_(new QListWidget) {
    form_->setContentsMargins({});
    const ImportOption& layer = *std::ranges::find(importOptionTable(), "--layer", &ImportOption::flag);
    layers_->setObjectName(toQt(layer.flag));
    layers_->setMaximumHeight(4 * fontMetrics().height() + 12);
    layers_->setToolTip(tr("With none ticked, the import chooses."));
    form_->addRow(translated(layer.label), layers_);
    form_->setRowVisible(layers_, false);
    connect(layers_, &QListWidget::itemChanged, this, on_change_);
    for (const ImportOption* field : importOptionsFor(std::array{kind})) {
        if (field == &layer || field->label.empty()) continue;
        QWidget* editor = editors_.emplace_back(field, makeEditor(*field)).second;
        editor->setObjectName(toQt(field->flag));
        editor->setToolTip(translated(field->help));
        form_->addRow(translated(field->label), editor);
    }
}

QWidget* ImportForm::makeEditor(const ImportOption& field) {
    if (!field.example.empty()) {
        auto* line = new QLineEdit;
        line->setPlaceholderText(tr("such as %1").arg(toQt(field.example)));
        connect(line, &QLineEdit::editingFinished, this, on_change_);
        return line;
    }
    auto* list = new QComboBox;
    list->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    list->setMinimumContentsLength(14);
    list->addItem(tr("as guessed"));
    for (const std::string_view choice : field.choices) list->addItem(toQt(choice));
    // There are hundreds more encodings than are listed.
    list->setEditable(field.flag == "--encoding");
    connect(list, &QComboBox::activated, this, on_change_);
    return list;
}

ImportOptions ImportForm::options() const {
    ImportOptions options;
    for (const auto& [field, editor] : editors_) {
        if (const QString entry = entryOf(editor); !entry.isEmpty())
            field->set(options, asOnCommandLine(*field, entry));
    }
    for (int row = 0; row < layers_->count(); ++row) {
        if (layers_->item(row)->checkState() == Qt::Checked)
            options.layers.push_back(layers_->item(row)->text().toStdString());
    }
    return options;
}

QStringList ImportForm::entries() const {
    QStringList texts;
    for (const auto& entry : editors_) texts << entryOf(entry.second);
    for (int row = 0; row < layers_->count(); ++row) {
        if (layers_->item(row)->checkState() == Qt::Checked) texts << layers_->item(row)->text();
    }
    return texts;
}

bool ImportForm::hasOptionNamedIn(const Message& message) const {
    return std::ranges::any_of(editors_,
                               [&](const auto& entry) { return message.mentions(entry.first->flag); });
}

void ImportForm::offerLayers(const std::vector<std::string>& layers) {
    const QSignalBlocker quiet(layers_);
    for (const std::string& name : layers) {
        if (!layers_->findItems(toQt(name), Qt::MatchExactly).isEmpty()) continue;
        (new QListWidgetItem(toQt(name), layers_))->setCheckState(Qt::Unchecked);
    }
    form_->setRowVisible(layers_, layers_->count() > 1);
}

void ImportForm::offer(const FilePreview& file) {
    offerLayers(file.layers);
    for (const auto& [field, editor] : editors_) {
        const AppliesTo formats = std::ranges::find(field->uses, kind_, &ImportOption::Use::kind)->formats;
        form_->setRowVisible(editor, appliesToFormat(formats, file.format));
        auto* list = qobject_cast<QComboBox*>(editor);
        if (list == nullptr || !field->choices.empty()) continue;
        const QString chosen = list->currentText();
        while (list->count() > 1) list->removeItem(1);
        for (const std::string& column : file.columns) list->addItem(toQt(column));
        list->addItem(toQt(kNoColumn));
        list->setCurrentIndex(std::max(list->findText(chosen), 0));
    }
}

void ImportForm::addRow(const QString& label, QWidget* widget) {
    QWidget* above = form_->itemAt(form_->rowCount() - 1, QFormLayout::FieldRole)->widget();
    form_->addRow(label, widget);
    // Otherwise Tab would reach it only after the dialog's buttons.
    setTabOrder(above, widget);
}

}  // namespace radiowing::ui
