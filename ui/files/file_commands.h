#pragma once

#include <QWidget>

#include "core/io/file_kind.h"
#include "core/io/site_import.h"
#include "ui/document/plan_runner.h"
#include "ui/render/studio.h"

class QMenu;
class QToolBar;

namespace radiowing::ui {

/// New, open, import and save, with their dialogs. The functions return whether they succeeded.
class FileCommands : public QObject {
    Q_OBJECT
public:
    FileCommands(QWidget& window, Studio& studio);

    void addTo(QMenu& menu, QToolBar& bar);

    /// Any kind of file that the program reads, or a folder of radio maps.
    bool open(const QString& path);
    /// Files that were dropped together, until one fails. Those that only accompany another are passed over.
    void openAll(QStringList paths);
    /// Offers to save unsaved work, with the best plan of a run in progress; false if the user would rather
    /// stay.
    bool confirmLeaving();
    /// Offers the edits and plans that a crash left unsaved. Returns whether some were opened.
    bool offerRecovery();

signals:
    void done(const QString& message);
    void studyOpened(const QString& path);
    /// An edit has put the area somewhere else.
    void siteMoved();
    /// The document now holds what was in this recovery file.
    void recovered(const QString& path);

private:
    void addOpening(QMenu& menu, QToolBar& bar);
    void addFlightLogs(QMenu& menu);
    bool addFlightLog(const QString& path);
    /// With `may_begin_flight`, the last log is taken for another flight's if it does not go with the others.
    bool reviewFlightLogs(std::vector<std::filesystem::path> paths, bool may_begin_flight = false);
    void askForPlanStart();
    void addImporting(QMenu& menu, QToolBar& bar);
    bool openAsItIs(const QString& path);
    bool importSiteFile(const QString& path);
    bool downloadSite();
    bool startSite(std::optional<ImportedSite> site);
    bool importRouteFile(const QString& path);
    bool importTreeFile(const QString& path);
    bool importTerrainFile(const QString& path);
    bool importPictureFile(const QString& path);
    bool importRaster(const QString& path, FileKind kind, const QString& description);
    /// As an edit, so that it can be undone.
    bool takeImport(const QString& description, const ImportedSite& site);
    bool importMaps(const QString& path);
    bool importAntennaFile(const QString& path);
    bool importRateTableFile(const QString& path);
    bool importRateLogFile(const QString& path);
    bool importRates(const QString& path, FileKind kind);
    void remember(const QString& path);
    /// To the project; or to the scenario's own file, if there is nothing else to keep.
    bool save();
    bool saveProject(bool ask_for_name);
    bool saveScenario(bool ask_for_name);
    bool saveResult();
    /// What cannot be read is set aside, with a message.
    void recover(Scenario scenario, const QString& path);

    QWidget& window_;
    Studio& studio_;
    Document& document_;
    PlanRunner& runner_;
};

}  // namespace radiowing::ui
