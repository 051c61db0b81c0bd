#include "ui/files/import_dialogs.h"

#include <QComboBox>
#include <QFileInfo>
#include <QLabel>
#include <QSpinBox>
#include <QVBoxLayout>

#include "core/io/routes/route_import.h"
#include "core/scenario/limits.h"
#include "ui/document/opened_file.h"
#include "ui/files/background.h"
#include "ui/files/import_preview.h"
#include "ui/files/site_picture.h"
#include "ui/support/dialogs.h"
#include "ui/support/plain_words.h"
#include "ui/support/text.h"

namespace radiowing::ui {
namespace {

/// A blank scenario is moved to where the routes are.
ImportedSite withRoutes(const Scenario& scenario, const std::filesystem::path& path,
                        const ImportOptions& options) {
    ImportedSite site{scenario, {}};
    if (isBlank(scenario)) {
        const Scenario around = importRoutesAlone(path, options).scenario;
        site.scenario.origin = around.origin;
        site.scenario.area = around.area;
        site.scenario.radio.cell_m = around.radio.cell_m;
    }
    site.report = importRoutes(path, site.scenario, options);
    return site;
}

class SiteQuestion {
    Q_DECLARE_TR_FUNCTIONS(SiteQuestion)
public:
    /// It is called on a worker thread.
    using Import = std::function<ImportedSite(const ImportOptions&)>;

    SiteQuestion(QWidget* parent, const QString& path, const QString& name, const Import& import)
        : dialog_(parent, Importing::Site, path, picture_,
                  [this, name, import](const ImportOptions& options) { return read(name, import, options); }),
          set_up_(addSetUp()),
          uavs_(addCount("importUavs", tr("Drones (UAVs)"), kFirstUavs, limits::kUavs)),
          ugvs_(addCount("importUgvs", tr("Example robots (UGVs)"), kFirstUgvs, limits::kUgvs)) {
        dialog_.setWindowTitle(tr("Import %1").arg(name));
        dialog_.refresh();
    }

    std::optional<ImportedSite> ask() {
        while (dialog_.exec() == QDialog::Accepted) {
            if (attempt(dialog_.parentWidget(), [this] { addVehicles(); })) return cropped_;
        }
        return std::nullopt;
    }

private:
    QComboBox* addSetUp() {
        auto* list = new QComboBox;
        list->setObjectName("importSetUp");
        // In the order of SetUp.
        list->addItems(
            {tr("A real quadcopter, with ArduCopter and Wi-Fi"), tr("The paper's ideal UAV and radio")});
        dialog_.form().addRow(tr("Start with"), list);
        return list;
    }

    QSpinBox* addCount(const char* name, const QString& label, int usual, int most) {
        auto* count = new QSpinBox;
        count->setObjectName(name);
        count->setRange(0, most);
        count->setValue(usual);
        dialog_.form().addRow(label, count);
        return count;
    }

    Report read(const QString& name, const Import& import, const ImportOptions& options) {
        whole_.reset();
        whole_ = readInBackground(tr("Reading %1…").arg(name), [=] { return import(options); });
        picture_->setSite(whole_->scenario);
        return crop();
    }

    Report crop() {
        cropped_ = *whole_;
        if (picture_->crop()) cropSite(cropped_, *picture_->crop());
        Report lines = cropped_.report;
        lines.push_back(
            tr("Drag on the map to keep only a part. A smaller area is traced sooner.").toStdString());
        if (!cropped_.scenario.attribution.empty()) lines.push_back(cropped_.scenario.attribution);
        return lines;
    }

    void addVehicles() {
        const auto place = [site = cropped_, set_up = static_cast<SetUp>(set_up_->currentIndex()),
                            uavs = uavs_->value(), ugvs = ugvs_->value()]() mutable {
            equipSite(site, set_up, uavs, ugvs);
            return site;
        };
        cropped_ = readInBackground(tr("Placing the vehicles…"), place);
    }

    std::optional<ImportedSite> whole_;
    ImportedSite cropped_;
    SitePicture* picture_ = new SitePicture([this] {
        if (whole_) dialog_.showOutcome([this] { return crop(); });
    });
    ImportPreview dialog_;
    QComboBox* set_up_;
    QSpinBox* uavs_;
    QSpinBox* ugvs_;
};

}  // namespace

bool isBlank(const Scenario& scenario) {
    return !scenario.origin && scenario.buildings.empty() && scenario.ugvs.empty() && scenario.uavs.empty() &&
           scenario.no_fly_zones.empty() && scenario.vegetation.empty() && !scenario.terrain.hasNodes() &&
           !scenario.picture;
}

std::optional<ImportedSite> askAboutSite(QWidget* parent, const QString& path) {
    const auto import = [path](const ImportOptions& options) { return importSite(toPath(path), options); };
    return SiteQuestion(parent, path, QFileInfo(path).fileName(), import).ask();
}

std::optional<ImportedSite> askAboutDownloadedSite(QWidget* parent, const download::DownloadedSite& site) {
    const auto import = [site](const ImportOptions& options) {
        return download::importDownloadedSite(site, options);
    };
    return SiteQuestion(parent, fromPath(site.map_file), toQt(site.place.name), import).ask();
}

std::optional<ImportedSite> askAboutRoutes(QWidget* parent, const QString& path, const Scenario& scenario) {
    ImportedSite site;
    auto* picture = new SitePicture;
    ImportPreview dialog(parent, Importing::Routes, path, picture, [&](const ImportOptions& options) {
        picture->setSite(scenario, countOf(scenario.ugvs));
        site =
            readInBackground(readingLabel(path), [=] { return withRoutes(scenario, toPath(path), options); });
        picture->setSite(site.scenario, countOf(scenario.ugvs));
        return site.report;
    });
    dialog.refresh();
    return dialog.exec() == QDialog::Accepted ? std::optional(site) : std::nullopt;
}

std::optional<MapSet> askAboutMaps(QWidget* parent, const QString& path, const Scenario& scenario) {
    MapSet set;
    ImportPreview dialog(parent, Importing::RadioMaps, path, nullptr, [&](const ImportOptions& options) {
        set =
            readInBackground(readingLabel(path), [=] { return openMapSet(toPath(path), scenario, options); });
        Report lines = set.report;
        lines.push_back(
            QObject::tr("It has maps for %1 transmitter(s).").arg(set.transmitters.size()).toStdString());
        return lines;
    });
    dialog.refresh();
    return dialog.exec() == QDialog::Accepted ? std::optional(set) : std::nullopt;
}

bool importWithRetries(QWidget* parent, Importing kind,
                       const std::function<void(const ImportOptions&)>& import) {
    QDialog dialog(parent);
    dialog.setWindowTitle(QObject::tr("Import"));
    auto* layout = new QVBoxLayout(&dialog);
    QLabel* cause = makeErrorLabel("importError");
    cause->setMinimumWidth(420);
    layout->addWidget(cause);
    const bool asks_first = kind == Importing::Measurements;
    if (asks_first)
        layout->addWidget(new QLabel(
            QObject::tr("Fill in only what the table leaves open.\nAn unknown transmit power is fitted.")));
    auto* form = new ImportForm(kind, [] {});
    layout->addWidget(form);
    addOkAndCancel(dialog);

    if (asks_first && dialog.exec() != QDialog::Accepted) return false;
    for (bool asked = asks_first;; asked = true) {
        const Message failure = failureOf([&] { import(form->options()); });
        if (failure.empty()) return true;
        if (!asked && !form->hasOptionNamedIn(failure)) {
            showError(parent, failure);
            return false;
        }
        cause->setText(plainWords(failure));
        cause->show();
        if (dialog.exec() != QDialog::Accepted) return false;
    }
}

}  // namespace radiowing::ui
