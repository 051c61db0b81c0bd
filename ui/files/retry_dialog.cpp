#include <QDialog>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>

#include "core/base/error.h"
#include "core/base/text.h"
#include "ui/files/import_dialogs.h"
#include "ui/support/dialogs.h"

namespace radiowing::ui {
namespace {

/// Named as on the command line, since that is how the readers' messages ask for them.
struct RetryField {
    FileKind kind;
    const char* option;
    const char* example;
    void (*take)(ImportOptions&, const std::string&);
};

std::vector<double> numberList(const std::string& text, std::size_t count) {
    std::vector<double> numbers;
    for (const std::string_view part : split(text, ", ")) {
        if (parseNumber(part)) numbers.push_back(*parseNumber(part));
    }
    if (numbers.size() != count)
        throw InputError(QObject::tr("'%1' does not follow the example").arg(text.c_str()).toStdString());
    return numbers;
}

constexpr std::array<RetryField, 6> kRetryFields{{
    {FileKind::Routes, "--columns", "time,lat,lon",
     [](ImportOptions& options, const std::string& text) {
         for (const std::string_view name : split(text, ", ")) options.columns.emplace_back(name);
     }},
    {FileKind::Routes, "--crs", "EPSG:32633",
     [](ImportOptions& options, const std::string& text) { options.crs = text; }},
    {FileKind::Routes, "--encoding", "GBK",
     [](ImportOptions& options, const std::string& text) { options.encoding = text; }},
    {FileKind::RadioMaps, "--transmitter", "10,-20",
     [](ImportOptions& options, const std::string& text) {
         options.transmitter = {numberList(text, 2)[0], numberList(text, 2)[1]};
     }},
    {FileKind::RadioMaps, "--tx-power-dbm", "30",
     [](ImportOptions& options, const std::string& text) {
         options.transmit_power_dbm = numberList(text, 1)[0];
     }},
    {FileKind::RadioMaps, "--encoding", "GBK",
     [](ImportOptions& options, const std::string& text) { options.encoding = text; }},
}};

}  // namespace

bool importWithRetries(QWidget* parent, FileKind kind,
                       const std::function<void(const ImportOptions&)>& import) {
    QDialog dialog(parent);
    dialog.setWindowTitle(QObject::tr("Import"));
    auto* form = new QFormLayout(&dialog);
    QLabel* cause = makeErrorLabel("importError");
    cause->setMinimumWidth(420);
    form->addRow(cause);
    std::vector<std::pair<const RetryField*, QLineEdit*>> lines;
    for (const RetryField& field : kRetryFields) {
        if (field.kind != kind) continue;
        auto* line = lines.emplace_back(&field, new QLineEdit).second;
        line->setObjectName(field.option);
        line->setPlaceholderText(QObject::tr("such as %1").arg(field.example));
        form->addRow(field.option, line);
    }
    addOkAndCancel(dialog);

    for (bool asked = false;; asked = true) {
        const QString failure = failureOf([&] {
            ImportOptions options;
            for (const auto& [field, line] : lines) {
                if (!line->text().trimmed().isEmpty())
                    field->take(options, line->text().trimmed().toStdString());
            }
            import(options);
        });
        if (failure.isEmpty()) return true;
        if (!asked && std::ranges::none_of(
                          lines, [&](const auto& entry) { return failure.contains(entry.first->option); })) {
            showError(parent, failure);
            return false;
        }
        cause->setText(failure);
        cause->show();
        if (dialog.exec() != QDialog::Accepted) return false;
    }
}

}  // namespace radiowing::ui
