#pragma once

#include <QTextBrowser>

namespace radiowing::ui {

/// Shows the pages of docs/, which are built into the program, and follows the links between them.
class GuideBrowser : public QTextBrowser {
    Q_OBJECT
public:
    GuideBrowser();

protected:
    QVariant loadResource(int type, const QUrl& name) override;

private:
    void goToHeading(const QUrl& page);
};

/// The browser at the user guide, with a button that goes back.
QWidget* makeGuidePage();

}  // namespace radiowing::ui
