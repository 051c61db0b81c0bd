#pragma once

#include <QLockFile>
#include <QTimer>
#include <future>

#include "ui/document/document.h"

namespace radiowing::ui {

/// Keeps a copy of unsaved edits on disk, and removes it when they are saved or given up. A copy whose
/// program is no longer running is what a crash left behind.
class Recovery : public QObject {
    Q_OBJECT
public:
    explicit Recovery(const Document& document);
    ~Recovery() override;

    /// Such copies, the newest first.
    static QStringList leftBehind();

    /// Makes such a copy this window's own.
    void takeOver(const QString& path);

private:
    void update();

    const Document& document_;
    QString path_;
    QLockFile lock_;
    QTimer delay_;
    std::future<void> writing_;
};

}  // namespace radiowing::ui
