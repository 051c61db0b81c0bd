#include <QComboBox>
#include <QDialog>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLineEdit>
#include <QMouseEvent>
#include <QPainter>
#include <QPainterPath>
#include <QPlainTextEdit>
#include <QPushButton>
#include <QSpinBox>

#include "core/scenario/fleet.h"
#include "core/scenario/limits.h"
#include "ui/files/import_dialogs.h"
#include "ui/support/dialogs.h"
#include "ui/support/text.h"
#include "ui/view/site_layers.h"

namespace radiowing::ui {
namespace {

/// The site from above. A drag marks the area to keep, and a click clears it.
class CropPreview : public QWidget {
public:
    explicit CropPreview(std::function<void()> on_change) : on_change_(std::move(on_change)) {
        setObjectName("cropPreview");
        setMinimumSize(480, 440);
        setCursor(Qt::CrossCursor);
    }

    void setSite(const Scenario& scenario) {
        if (scenario.area != area_) from_ = to_ = {};
        area_ = scenario.area;
        picture_ = planView(scenario);
        update();
    }

    std::optional<Area> crop() const {
        if (std::min(std::abs(to_.x - from_.x), std::abs(to_.y - from_.y)) * pixelsPerM() < 5)
            return std::nullopt;
        return Area{std::min(from_.x, to_.x), std::max(from_.x, to_.x), std::min(from_.y, to_.y),
                    std::max(from_.y, to_.y)};
    }

protected:
    void paintEvent(QPaintEvent*) override {
        QPainter painter(this);
        painter.setRenderHint(QPainter::SmoothPixmapTransform);
        painter.drawImage(boxOf(area_), picture_);
        if (!crop()) return;
        QPainterPath outside;
        outside.addRect(boxOf(area_));
        outside.addRect(boxOf(*crop()) & boxOf(area_));
        painter.fillPath(outside, QColor(20, 25, 35, 130));
        painter.setPen(QPen(palette().highlight(), 2));
        painter.drawRect(boxOf(*crop()));
    }

    void mousePressEvent(QMouseEvent* event) override { from_ = to_ = pointAt(event->position()); }

    void mouseMoveEvent(QMouseEvent* event) override {
        to_ = pointAt(event->position());
        update();
    }

    void mouseReleaseEvent(QMouseEvent* event) override {
        mouseMoveEvent(event);
        on_change_();
    }

private:
    double pixelsPerM() const {
        return std::min(width() / (area_.x_max - area_.x_min), height() / (area_.y_max - area_.y_min));
    }
    Vec2 middle() const { return {(area_.x_min + area_.x_max) / 2, (area_.y_min + area_.y_max) / 2}; }
    Vec2 pointAt(QPointF pixel) const {
        return middle() + Vec2{pixel.x() - width() / 2.0, height() / 2.0 - pixel.y()} * (1 / pixelsPerM());
    }

    QRectF boxOf(const Area& area) const {
        return {QPointF(width(), height()) / 2 +
                    QPointF(area.x_min - middle().x, middle().y - area.y_max) * pixelsPerM(),
                QSizeF(area.x_max - area.x_min, area.y_max - area.y_min) * pixelsPerM()};
    }

    std::function<void()> on_change_;
    Area area_;
    QImage picture_;
    Vec2 from_;
    Vec2 to_;
};

class SiteDialog : public QDialog {
    Q_DECLARE_TR_FUNCTIONS(SiteDialog)
public:
    SiteDialog(QWidget* parent, QString path) : QDialog(parent), path_(std::move(path)) {
        setWindowTitle(tr("Import a Site"));
        auto* form = new QFormLayout;
        form->addRow(tr("Default height"), default_height_);
        form->addRow(tr("Height field"), height_field_);
        form->addRow(tr("Its unit"), height_unit_);
        form->addRow(tr("Coordinate system"), crs_);
        form->addRow(tr("UAVs to add"), uavs_);
        form->addRow(tr("UGVs to add"), ugvs_);
        form->addRow(report_);
        auto* sides = new QHBoxLayout;
        sides->addWidget(preview_, 3);
        sides->addLayout(form, 2);
        (new QVBoxLayout(this))->addLayout(sides);
        addOkAndCancel(*this);

        default_height_->setRange(1, 1000);
        default_height_->setValue(qRound(ImportOptions().default_height_m));
        default_height_->setSuffix(tr(" m"));
        default_height_->setKeyboardTracking(false);
        height_field_->setPlaceholderText(tr("found by its name"));
        height_unit_->addItems({tr("by the field's name"), "m", "ft"});
        crs_->setPlaceholderText(tr("the file's own"));
        const bool is_osm =
            path_.endsWith(".osm", Qt::CaseInsensitive) || path_.endsWith(".pbf", Qt::CaseInsensitive);
        for (QWidget* gis_only : std::initializer_list<QWidget*>{height_field_, height_unit_, crs_})
            form->setRowVisible(gis_only, !is_osm);
        uavs_->setRange(0, limits::kUavs);
        uavs_->setValue(2);
        ugvs_->setRange(0, limits::kUgvs);
        ugvs_->setValue(4);
        report_->setReadOnly(true);
        report_->setObjectName("importReport");

        connect(default_height_, &QSpinBox::valueChanged, this, [this] { read(); });
        connect(height_unit_, &QComboBox::activated, this, [this] { read(); });
        for (QLineEdit* line : {height_field_, crs_})
            connect(line, &QLineEdit::editingFinished, this, [this] { read(); });
        read();
    }

    const ImportedSite& site() const { return cropped_; }

    void accept() override {
        const bool placed =
            (uavs_->value() == 0 && ugvs_->value() == 0) || attempt(this, [this] {
                placeFleet(cropped_.scenario, std::max(uavs_->value(), 1), std::max(ugvs_->value(), 1), 1);
                cropped_.scenario.uavs.resize(uavs_->value());
                cropped_.scenario.ugvs.resize(ugvs_->value());
            });
        if (placed) QDialog::accept();
    }

private:
    void read() {
        const ImportOptions options{
            static_cast<double>(default_height_->value()), height_field_->text().trimmed().toStdString(),
            height_unit_->currentIndex() > 0 ? height_unit_->currentText().toStdString() : "",
            crs_->text().trimmed().toStdString()};
        read_failure_ = failureOf([&] {
            whole_ = importSite(toPath(path_), options);
            preview_->setSite(whole_.scenario);
        });
        crop();
    }

    void crop() {
        cropped_ = whole_;
        const QString failure = !read_failure_.isEmpty() || !preview_->crop()
                                    ? read_failure_
                                    : failureOf([&] { cropSite(cropped_, *preview_->crop()); });
        QStringList lines{tr("Drag on the map to keep only a part. A smaller area is traced sooner.")};
        for (const std::string& line : cropped_.report) lines << toQt(line);
        if (!cropped_.scenario.attribution.empty()) lines << toQt(cropped_.scenario.attribution);
        report_->setPlainText(failure.isEmpty() ? lines.join("\n\n") : failure);
        findChild<QDialogButtonBox*>()->button(QDialogButtonBox::Ok)->setEnabled(failure.isEmpty());
    }

    QString path_;
    ImportedSite whole_;
    ImportedSite cropped_;
    QString read_failure_;
    CropPreview* preview_ = new CropPreview([this] { crop(); });
    QSpinBox* default_height_ = new QSpinBox;
    QLineEdit* height_field_ = new QLineEdit;
    QComboBox* height_unit_ = new QComboBox;
    QLineEdit* crs_ = new QLineEdit;
    QSpinBox* uavs_ = new QSpinBox;
    QSpinBox* ugvs_ = new QSpinBox;
    QPlainTextEdit* report_ = new QPlainTextEdit;
};

}  // namespace

std::optional<ImportedSite> askAboutSite(QWidget* parent, const QString& path) {
    SiteDialog dialog(parent, path);
    return dialog.exec() == QDialog::Accepted ? std::optional(dialog.site()) : std::nullopt;
}

}  // namespace radiowing::ui
