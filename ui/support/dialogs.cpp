#include "ui/support/dialogs.h"

#include <QApplication>
#include <QDialogButtonBox>
#include <QFileDialog>
#include <QLabel>
#include <QLayout>
#include <QMenu>
#include <QMessageBox>
#include <QRegularExpression>
#include <QScreen>
#include <QSettings>

#include "core/base/error.h"
#include "ui/support/pictures.h"
#include "ui/support/plain_message_box.h"
#include "ui/support/plain_words.h"
#include "ui/support/text.h"

namespace radiowing::ui {
namespace {

constexpr const char* kFolderSetting = "folder";
constexpr const char* kStemProperty = "fileStem";

QString fileStemOf(const QWidget* widget) {
    for (; widget != nullptr; widget = widget->parentWidget()) {
        if (widget->property(kStemProperty).isValid()) return widget->property(kStemProperty).toString();
    }
    return fileStemFrom({});
}

/// The first, without its dot, from a filter such as "Tables (*.csv)".
QString suffixOf(const QString& filter) {
    return filter.section("*.", 1, 1).section(')', 0, 0);
}

QString askWith(QFileDialog& dialog, const QString& suggested_name = {}) {
    dialog.setDirectory(QSettings().value(kFolderSetting, QDir::currentPath()).toString());
    if (!suggested_name.isEmpty()) dialog.selectFile(suggested_name);
    if (dialog.exec() != QDialog::Accepted) return {};
    QSettings().setValue(kFolderSetting, QFileInfo(dialog.selectedFiles().constFirst()).absolutePath());
    return dialog.selectedFiles().constFirst();
}

}  // namespace

void showError(QWidget* parent, const Message& message) {
    PlainMessageBox box(QMessageBox::Warning, QApplication::applicationName(), plainWords(message),
                        QMessageBox::Ok, parent);
    // Whoever mends a file by hand needs the key as the file has it.
    const QString with_keys = toQt(message.text());
    if (box.text() != with_keys && with_keys.contains(".json: ")) box.setDetailedText(with_keys);
    box.exec();
}

Message failureOf(const std::function<void()>& work) {
    Message failure;
    QApplication::setOverrideCursor(Qt::WaitCursor);
    try {
        work();
    } catch (const std::exception& error) {
        failure = messageOf(error);
    }
    QApplication::restoreOverrideCursor();
    return failure;
}

bool attempt(QWidget* parent, const std::function<void()>& work) {
    const Message failure = failureOf(work);
    if (!failure.empty()) showError(parent, failure);
    return failure.empty();
}

QString askFileToOpen(QWidget* parent, const QString& title, const QString& filter) {
    QFileDialog dialog(parent, title, {}, filter + QObject::tr(";;All files (*)"));
    dialog.setFileMode(QFileDialog::ExistingFile);
    return askWith(dialog);
}

QStringList askFilesToOpen(QWidget* parent, const QString& title, const QString& filter) {
    QFileDialog dialog(parent, title, {}, filter + QObject::tr(";;All files (*)"));
    dialog.setFileMode(QFileDialog::ExistingFiles);
    return askWith(dialog).isEmpty() ? QStringList() : dialog.selectedFiles();
}

QString askFolder(QWidget* parent, const QString& title) {
    QFileDialog dialog(parent, title);
    dialog.setFileMode(QFileDialog::Directory);
    return askWith(dialog);
}

QString askFileToSave(QWidget* parent, const QString& title, const QString& filter, const QString& ending) {
    QFileDialog dialog(parent, title, {}, filter);
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setDefaultSuffix(suffixOf(filter));
    QObject::connect(&dialog, &QFileDialog::filterSelected,
                     [&dialog](const QString& chosen) { dialog.setDefaultSuffix(suffixOf(chosen)); });
    QString path = askWith(dialog, fileStemOf(parent) + ending + '.' + suffixOf(filter));
    if (path.isEmpty() || filter.contains("*." + QFileInfo(path).suffix() + ')', Qt::CaseInsensitive))
        return path;
    path += '.' + dialog.defaultSuffix();
    if (!QFile::exists(path)) return path;
    PlainMessageBox box(QMessageBox::Warning, title, QObject::tr("%1 exists already. Replace it?").arg(path),
                        QMessageBox::Yes | QMessageBox::No, parent);
    return box.exec() == QMessageBox::Yes ? path : QString();
}

void setFileStem(QWidget& window, const QString& stem) {
    window.setProperty(kStemProperty, stem);
}

QString fileStemFrom(QString name) {
    constexpr int kLongestStem = 60;
    static const QRegularExpression troubling(R"([^\w-]+)", QRegularExpression::UseUnicodePropertiesOption);
    name = name.replace(troubling, " ").simplified().left(kLongestStem).replace(' ', '-');
    return name.isEmpty() ? QObject::tr("Untitled") : name;
}

QSize sizeOnScreen(const QWidget& window, QSize wanted) {
    // A window manager adds its frame only once the window is shown, so room is left for a generous one.
    constexpr QSize kFrame(16, 56);
    return wanted.boundedTo(window.screen()->availableSize() - kFrame);
}

QLabel* makeErrorLabel(const char* name) {
    auto* label = new QLabel;
    label->setObjectName(name);
    label->setTextFormat(Qt::PlainText);
    label->setWordWrap(true);
    label->setStyleSheet("color: white; background: #b3261e; padding: 6px");
    label->hide();
    return label;
}

void takeTypedValue() {
    if (QWidget* editor = QApplication::focusWidget()) editor->clearFocus();
}

void addOkAndCancel(QDialog& dialog) {
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    dialog.layout()->addWidget(buttons);
    QObject::connect(buttons, &QDialogButtonBox::accepted, &dialog, &QDialog::accept);
    QObject::connect(buttons, &QDialogButtonBox::rejected, &dialog, &QDialog::reject);
}

QAction* addCommand(QMenu& menu, const char* name, const char* icon_name, const QString& text,
                    const QKeySequence& shortcut, const std::function<void()>& command) {
    QAction* action = menu.addAction(text, shortcut, &menu, command);
    action->setObjectName(name);
    if (icon_name != nullptr) action->setIcon(icon(icon_name));
    if (!shortcut.isEmpty())
        action->setToolTip(
            QString("%1 (%2)").arg(action->toolTip(), shortcut.toString(QKeySequence::NativeText)));
    return action;
}

}  // namespace radiowing::ui
