#pragma once

#include <QSize>
#include <QStringList>
#include <functional>

#include "core/base/message.h"

class QAction;
class QDialog;
class QKeySequence;
class QLabel;
class QMenu;
class QWidget;

namespace radiowing::ui {

/// A message box in plain words, whose text is never taken for markup.
void showError(QWidget* parent, const Message& message);

/// Runs `work` under a wait cursor. Returns what it threw, or nothing.
Message failureOf(const std::function<void()>& work);

/// The same, showing the failure. Returns whether there was none.
bool attempt(QWidget* parent, const std::function<void()>& work);

// File dialogs start where the last one ended. They return nothing if cancelled.
QString askFileToOpen(QWidget* parent, const QString& title, const QString& filter);
QStringList askFilesToOpen(QWidget* parent, const QString& title, const QString& filter);
QString askFolder(QWidget* parent, const QString& title);
/// It suggests the window's file stem with `ending` after it. A name that has none of the filter's extensions
/// gets the chosen one, so that no file holds another format than its name says.
QString askFileToSave(QWidget* parent, const QString& title, const QString& filter,
                      const QString& ending = {});
/// Sets the name that is suggested by the save dialogs of this window and of its children.
void setFileStem(QWidget& window, const QString& stem);
/// A name from which the characters that trouble file systems are gone.
QString fileStemFrom(QString name);

/// As much of the size as fits on the screen, with the window's frame and title.
QSize sizeOnScreen(const QWidget& window, QSize wanted);

/// A label that tells why a value was refused. It shows plain text, and is hidden at first.
QLabel* makeErrorLabel(const char* name);

/// A tool button takes no focus, so without this a value that is still being typed would be left out of its
/// command.
void takeTypedValue();

/// Ends the dialog's layout with OK and Cancel.
void addOkAndCancel(QDialog& dialog);

/// `name` is the action's object name; `icon_name` may be null.
QAction* addCommand(QMenu& menu, const char* name, const char* icon_name, const QString& text,
                    const QKeySequence& shortcut, const std::function<void()>& command);

}  // namespace radiowing::ui
