#include "ui/files/place_dialog.h"

#include <QApplication>
#include <QCheckBox>
#include <QDialog>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QPushButton>
#include <QSettings>
#include <QSpinBox>

#include "ui/document/job.h"
#include "ui/support/dialogs.h"
#include "ui/support/plain_words.h"
#include "ui/support/text.h"

namespace radiowing::ui {
namespace {

constexpr const char* kTimeoutSetting = "download/timeout_s";

QString urlSettingOf(const download::ServiceInfo& service) {
    return "download/" + toQt(service.name) + "_url";
}

class PlaceDialog : public QDialog {
    Q_DECLARE_TR_FUNCTIONS(PlaceDialog)

public:
    explicit PlaceDialog(QWidget* parent) : QDialog(parent) {
        setObjectName("placeDialog");
        setWindowTitle(tr("Site from a Place Name"));
        auto* layout = new QVBoxLayout(this);
        layout->addLayout(makeSearchRow());
        matches_->setObjectName("placeMatches");
        matches_->setWordWrap(true);
        layout->addWidget(matches_, 1);
        layout->addLayout(makeAreaRow());
        layout->addWidget(makeServerForm());
        status_->setTextFormat(Qt::PlainText);
        layout->addWidget(status_);
        layout->addWidget(error_);
        auto* credit =
            new QLabel(tr("Search and map © <a href='https://www.openstreetmap.org/copyright'>OpenStreetMap "
                          "contributors</a>. "
                          "What you search for is sent to their volunteers' servers, whose "
                          "<a href='https://operations.osmfoundation.org/policies/nominatim/'>policy</a> "
                          "allows light use only."));
        credit->setWordWrap(true);
        credit->setOpenExternalLinks(true);
        layout->addWidget(credit);
        layout->addWidget(makeButtons());
        connect(matches_, &QListWidget::currentRowChanged, this, &PlaceDialog::showMatch);
        connect(matches_, &QListWidget::itemDoubleClicked, download_, &QPushButton::click);
        connect(job_, &Job::failed, this, [this](const Message& failure) { endWork(failure); });
        endWork({});
        resize(sizeOnScreen(*this, {680, 420}));
    }

    ~PlaceDialog() override {
        // A job waits for its worker when it is destroyed, and a request may take a second to notice the
        // stop.
        const bool is_running = job_->isRunning();
        job_->cancel();
        if (is_running) job_->setParent(qApp);
    }

    PlaceAnswer answer;

private:
    QLayout* makeSearchRow() {
        place_->setObjectName("place");
        place_->setPlaceholderText(tr("A name, an address, or latitude and longitude"));
        search_->setObjectName("placeSearch");
        connect(search_, &QPushButton::clicked, this, &PlaceDialog::search);
        // Enter then searches again, and does not download the old match.
        connect(place_, &QLineEdit::textEdited, this, [this] { search_->setDefault(true); });
        auto* row = new QHBoxLayout;
        row->addWidget(place_, 1);
        row->addWidget(search_);
        return row;
    }

    QLayout* makeAreaRow() {
        auto* row = new QHBoxLayout;
        for (const auto& [side, name, label] : {std::tuple(width_, "placeWidth", tr("West to east")),
                                                {height_, "placeHeight", tr("South to north")}}) {
            side->setObjectName(name);
            side->setRange(qRound(download::kShortestSideM), qRound(download::kLongestSideM));
            side->setSingleStep(100);
            side->setValue(600);
            side->setSuffix(tr(" m"));
            side->setToolTip(tr("After the download you can drag out a smaller part on the map"));
            row->addWidget(new QLabel(label));
            row->addWidget(side);
        }
        terrain_->setObjectName("placeTerrain");
        terrain_->setChecked(true);
        refresh_->setToolTip(tr("Downloads are kept for a week. This gets them anew"));
        row->addStretch();
        row->addWidget(terrain_);
        row->addWidget(refresh_);
        return row;
    }

    QWidget* makeServerForm() {
        auto* form = new QFormLayout(servers_);
        form->setContentsMargins({});
        for (std::size_t i = 0; i < download::kServices.size(); ++i) {
            const QString setting = urlSettingOf(download::kServices[i]);
            auto* url = new QLineEdit(QSettings().value(setting).toString());
            url->setPlaceholderText(toQt(download::Settings().urlOf(static_cast<download::Service>(i))));
            connect(url, &QLineEdit::textChanged, this,
                    [setting](const QString& text) { QSettings().setValue(setting, text); });
            form->addRow(withCapital(translated(download::kServices[i].title)), url);
        }
        auto* timeout = new QSpinBox;
        timeout->setRange(qRound(download::Settings::kLeastTimeoutS),
                          qRound(download::Settings::kMostTimeoutS));
        timeout->setSuffix(tr(" s"));
        timeout->setValue(qRound(settings().timeout_s));
        connect(timeout, &QSpinBox::valueChanged, this,
                [](int timeout_s) { QSettings().setValue(kTimeoutSetting, timeout_s); });
        form->addRow(tr("Give up after"), timeout);
        servers_->hide();
        return servers_;
    }

    QWidget* makeButtons() {
        auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
        const auto addOther = [&](const char* name, const QString& text) {
            QPushButton* button = buttons->addButton(text, QDialogButtonBox::ResetRole);
            button->setObjectName(name);
            button->setAutoDefault(false);
            return button;
        };
        for (const auto& [name, text, wish] :
             {std::tuple("placeFromFile", tr("Open a Map File…"), &PlaceAnswer::wants_file),
              {"placeBlank", tr("Draw It Myself"), &PlaceAnswer::wants_blank}}) {
            connect(addOther(name, text), &QPushButton::clicked, this, [this, chosen = wish] {
                answer.*chosen = true;
                accept();
            });
        }
        QPushButton* show_servers = addOther("placeServers", tr("Servers"));
        show_servers->setCheckable(true);
        connect(show_servers, &QPushButton::toggled, servers_, &QWidget::setVisible);
        download_->setObjectName("placeDownload");
        buttons->addButton(download_, QDialogButtonBox::ApplyRole);
        connect(download_, &QPushButton::clicked, this, &PlaceDialog::downloadMatch);
        connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
        return buttons;
    }

    download::Settings settings() const {
        download::Settings chosen{.refreshes = refresh_->isChecked()};
        chosen.timeout_s = QSettings().value(kTimeoutSetting, chosen.timeout_s).toDouble();
        for (std::size_t i = 0; i < download::kServices.size(); ++i)
            chosen.urls[i] = QSettings().value(urlSettingOf(download::kServices[i])).toString().toStdString();
        return chosen;
    }

    /// `work` runs on a worker thread, and returns what to do afterwards.
    void startWork(const std::function<std::function<void()>(const download::Settings&)>& work) {
        error_->hide();
        search_->setEnabled(false);
        download_->setEnabled(false);
        job_->start(
            [this, work, chosen = settings()](const std::stop_token& stop, const Job::Post& post) mutable {
                chosen.stop = stop;
                chosen.on_status = [&](const std::string& status) {
                    post([this, status] { status_->setText(withCapital(toQt(status)) + "…"); });
                };
                return work(chosen);
            });
    }

    void endWork(const Message& failure) {
        status_->clear();
        error_->setText(asSentence(plainWords(failure)));
        error_->setVisible(!failure.empty());
        search_->setEnabled(true);
        download_->setEnabled(!places_.empty());
        (places_.empty() ? search_ : download_)->setDefault(true);
        place_->setFocus();
    }

    void search() {
        places_.clear();
        matches_->clear();
        startWork([this, text = place_->text().toStdString()](const download::Settings& chosen) {
            return [this, places = download::findPlaces(text, chosen)] {
                places_ = places;
                for (const download::Place& place : places) matches_->addItem(toQt(place.address));
                matches_->setCurrentRow(0);
                endWork({});
            };
        });
    }

    void showMatch(int row) {
        if (row < 0 || row >= countOf(places_)) return;
        width_->setValue(qRound(places_[row].size_m.x));
        height_->setValue(qRound(places_[row].size_m.y));
    }

    void downloadMatch() {
        download::Place place = places_[std::max(matches_->currentRow(), 0)];
        place.size_m = {1.0 * width_->value(), 1.0 * height_->value()};
        startWork([this, place, with_terrain = terrain_->isChecked()](const download::Settings& chosen) {
            return [this, site = download::downloadSite(place, with_terrain, chosen)] {
                answer.site = site;
                accept();
            };
        });
    }

    QLineEdit* place_ = new QLineEdit;
    QPushButton* search_ = new QPushButton(tr("Search"));
    QListWidget* matches_ = new QListWidget;
    QSpinBox* width_ = new QSpinBox;
    QSpinBox* height_ = new QSpinBox;
    QCheckBox* terrain_ = new QCheckBox(tr("Terrain"));
    QCheckBox* refresh_ = new QCheckBox(tr("Ask again"));
    QWidget* servers_ = new QWidget;
    QLabel* status_ = new QLabel;
    QLabel* error_ = makeErrorLabel("placeError");
    QPushButton* download_ = new QPushButton(tr("Download"));
    std::vector<download::Place> places_;
    Job* job_ = new Job(this);
};

}  // namespace

PlaceAnswer askForPlace(QWidget* parent) {
    PlaceDialog dialog(parent);
    return dialog.exec() == QDialog::Accepted ? dialog.answer : PlaceAnswer();
}

}  // namespace radiowing::ui
