#pragma once

#include <QWidget>

#include "ui/document/document.h"

class QMenu;
class QToolBar;

namespace radiowing::ui {

class SceneView;

/// A message box whose text is never taken for markup.
void showError(QWidget* parent, const QString& message);

/// Opening, saving and exporting, with their dialogs. The functions return whether they succeeded.
class FileCommands : public QObject {
    Q_OBJECT

public:
    FileCommands(QWidget& window, Document& document, SceneView& view);

    void addTo(QMenu& menu, QToolBar& bar);

    bool open(const QString& path);
    /// Offers to save unsaved work; false if the user would rather stay.
    bool confirmLeaving();

signals:
    void done(const QString& message);

private:
    void askAndOpen(const QString& title, const QString& filter);
    bool saveScenario(bool ask_for_name);
    bool saveResult();
    /// Asks for a name, unless `path` is given, and writes there.
    bool save(const QString& title, const QString& filter, const QString& suffix,
              const std::function<void(const QString&)>& write, QString path = {});
    bool attempt(const std::function<void()>& work);

    QWidget& window_;
    Document& document_;
    SceneView& view_;
    QString folder_;
};

}  // namespace radiowing::ui
