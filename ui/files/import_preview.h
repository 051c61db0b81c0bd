#pragma once

#include <QDialog>

#include "ui/files/import_form.h"

class QLabel;
class QTableWidget;
class QTextBrowser;

namespace radiowing::ui {

/// Shows what a file would become, beside its first rows, the options that overrule each guess, and the
/// report. Any change reads the file again, and OK waits for a reading that succeeds.
class ImportPreview : public QDialog {
    Q_DECLARE_TR_FUNCTIONS(ImportPreview)
public:
    /// Throws InputError if the file cannot be read with these options.
    using Read = std::function<Report(const ImportOptions&)>;

    /// `picture` may be null. Nothing is read before `refresh`.
    ImportPreview(QWidget* parent, Importing kind, const QString& path, QWidget* picture, Read read);

    ImportForm& form() { return *form_; }

    void refresh();
    /// For a change that needs no new reading, such as a crop.
    void showOutcome(const std::function<Report()>& outcome);

    void accept() override;

protected:
    void keyPressEvent(QKeyEvent* event) override;

private:
    void refreshIfChanged();
    void showRows(const FilePreview& file);

    Importing kind_;
    QString path_;
    Read read_;
    ImportForm* form_;
    QTableWidget* rows_;
    QLabel* error_;
    QTextBrowser* report_;
    QStringList entries_read_;
};

}  // namespace radiowing::ui
