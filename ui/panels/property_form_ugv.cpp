// The rows of the property form that a UGV has.

#include <QComboBox>
#include <QFormLayout>
#include <QLabel>

#include "core/base/quantity.h"
#include "core/scenario/drive.h"
#include "core/scenario/route.h"
#include "ui/panels/property_form.h"
#include "ui/support/text.h"

namespace radiowing::ui {

void PropertyForm::addUgv() {
    const int n = object_.index;
    addData();
    form_->addRow(tr("Speed (km/h)"), numberEditor("speed_mps", tr("Along its route"),
                                                   [n](Scenario& scenario) {
                                                       return scenario.ugvs[n].times_s.empty()
                                                                  ? &scenario.ugvs[n].speed_mps
                                                                  : nullptr;
                                                   },
                                                   {"m/s", "km/h"}));
    if (!document_.scenario().ugvs[n].times_s.empty()) {
        QWidget* box = presenceBox(
            "timed", tr("Keeps to its timestamps"),
            [n](Scenario& scenario) { return !scenario.ugvs[n].times_s.empty(); },
            [n](Scenario& scenario, bool) { scenario.ugvs[n].times_s.clear(); });
        form_->addRow(box);
    }
    addRoute();
    if (document_.scenario().ugvs[n].moves()) addDrive();
    addPower();
    addAntenna();
}

void PropertyForm::addData() {
    const int n = object_.index;
    const auto seekData = [this](Scenario& scenario) {
        if (!hasData(document_.scenario())) adoptDataObjective(scenario);
    };
    form_->addRow(tr("Holds (MB)"), numberEditor(
                                        "stored_mb", tr("The data that it holds at the start"),
                                        [n](Scenario& scenario) { return &scenario.ugvs[n].stored_mbit; },
                                        {"Mbit", "MB"}, seekData));
    form_->addRow(
        tr("Streams (Mbit/s)"),
        numberEditor(
            "stream_mbps", tr("The data that it makes all the time"),
            [n](Scenario& scenario) { return &scenario.ugvs[n].stream_mbps; }, {"Mbit/s"}, seekData));
    QWidget* has_deadline = presenceBox(
        "has_deadline", tr("Deadline (s)"),
        [n](Scenario& scenario) { return scenario.ugvs[n].deadline_s.has_value(); },
        [n](Scenario& scenario, bool on) {
            constexpr double kFirstDeadlineS = 30;
            scenario.ugvs[n].deadline_s = on ? std::optional(kFirstDeadlineS) : std::nullopt;
        });
    form_->addRow(has_deadline, numberEditor("deadline_s", tr("Data that is older than this is dropped"),
                                             [n](Scenario& scenario) {
                                                 std::optional<double>& deadline_s =
                                                     scenario.ugvs[n].deadline_s;
                                                 return deadline_s ? &*deadline_s : nullptr;
                                             },
                                             {"s"}));
    form_->addRow(tr("Weight"), numberEditor("weight", tr("What one of its bits counts for"),
                                             [n](Scenario& scenario) {
                                                 return scenario.ugvs[n].hasData() ? &scenario.ugvs[n].weight
                                                                                   : nullptr;
                                             },
                                             {}));
}

void PropertyForm::addPower() {
    const int n = object_.index;
    QWidget* has_own = presenceBox(
        "own_power", tr("Own power (dBm)"),
        [n](Scenario& scenario) { return scenario.ugvs[n].max_power_w.has_value(); },
        [n](Scenario& scenario, bool on) {
            scenario.ugvs[n].max_power_w = on ? std::optional(scenario.radio.max_power_w) : std::nullopt;
        });
    form_->addRow(has_own,
                  numberEditor("max_power_w", tr("Its highest transmit power, in place of the radio's"),
                               [n](Scenario& scenario) {
                                   std::optional<double>& power_w = scenario.ugvs[n].max_power_w;
                                   return power_w ? &*power_w : nullptr;
                               },
                               {"W", "dBm"}));
}

void PropertyForm::addRoute() {
    const int n = object_.index;
    auto* extent = new QLabel;
    extent->setObjectName("routeExtent");
    form_->addRow(tr("Route"), extent);
    auto* repeats = new QComboBox;
    repeats->setObjectName("repeat");
    repeats->setToolTip(tr("At its end the UGV stays, drives straight back to its start, or turns round"));
    for (const std::string_view name : kRouteRepeatNames) repeats->addItem(translated(name));
    form_->addRow(tr("Driven"), repeats);
    updates_.emplace_back([n, extent, repeats](Scenario& scenario) {
        const Ugv& ugv = scenario.ugvs[n];
        const QString length = tr("%1 m").arg(routeLengthM(ugv), 0, 'f', 0);
        extent->setText(std::isinf(routeDurationS(ugv))
                            ? length
                            : tr("%1 in %2").arg(length, toQt(clockText(routeDurationS(ugv)))));
        repeats->setCurrentIndex(static_cast<int>(ugv.repeat));
    });
    connect(repeats, &QComboBox::activated, this, [this, n](int index) {
        apply([&](Scenario& scenario) { scenario.ugvs[n].repeat = static_cast<RouteRepeat>(index); });
    });
}

void PropertyForm::addDrive() {
    const int n = object_.index;
    QWidget* has_limits = presenceBox(
        "has_drive", tr("Drives like a rover"),
        [n](Scenario& scenario) { return scenario.ugvs[n].drive.has_value(); },
        [n](Scenario& scenario, bool on) {
            scenario.ugvs[n].drive = on ? std::optional(kArduRover) : std::nullopt;
        });
    has_limits->setToolTip(
        tr("Gives it the limits of ArduRover. Without any, it keeps its speed from the first instant on"));
    form_->addRow(has_limits);
    // A route with times keeps them.
    updates_.emplace_back([this, n, has_limits](Scenario& scenario) {
        form_->setRowVisible(has_limits, scenario.ugvs[n].times_s.empty());
    });
    const auto addLimit = [&](const char* name, const QString& label, const QString& tip,
                              double DriveLimits::*limit, const FieldUnits& units) {
        QWidget* editor = numberEditor(
            name, tip,
            [n, limit](Scenario& scenario) {
                Ugv& ugv = scenario.ugvs[n];
                return ugv.drive && ugv.times_s.empty() ? &(*ugv.drive.*limit) : nullptr;
            },
            units);
        form_->addRow(label, editor);
        updates_.emplace_back([this, n, editor](Scenario& scenario) {
            form_->setRowVisible(editor, scenario.ugvs[n].drive.has_value());
        });
    };
    addLimit("accel_mps2", tr("Acceleration (m/s²)"), tr("In speeding up and in braking"),
             &DriveLimits::accel_mps2, {"m/s²"});
    addLimit("corner_speed_mps", tr("In corners (km/h)"), tr("Its speed through a right angle"),
             &DriveLimits::corner_speed_mps, {"m/s", "km/h"});
    addLimit("turn_radius_m", tr("Turning radius (m)"), tr("0 if it turns on the spot"),
             &DriveLimits::turn_radius_m, {"m"});
    addLimit("start_delay_s", tr("Sets off after (s)"), tr("From the start of its mission until it rolls"),
             &DriveLimits::start_delay_s, {"s"});
    QWidget* is_delayed = presenceBox(
        "delayed", tr("Is held up, as in a what-if"),
        [n](Scenario& scenario) { return !scenario.ugvs[n].delays.empty(); },
        [n](Scenario& scenario, bool) { scenario.ugvs[n].delays.clear(); });
    form_->addRow(is_delayed);
    updates_.emplace_back([this, n, is_delayed](Scenario& scenario) {
        form_->setRowVisible(is_delayed, !scenario.ugvs[n].delays.empty());
    });
}

void PropertyForm::addAntenna() {
    const int n = object_.index;
    auto* kinds = new QComboBox;
    kinds->setObjectName("antenna");
    kinds->setToolTip(tr("File > Import > Import an Antenna gives it a measured pattern"));
    kinds->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    form_->addRow(tr("Antenna"), kinds);
    // The first entry is the scenario's default, and the others follow AntennaKind.
    updates_.emplace_back([n, kinds](Scenario& scenario) {
        const Ugv& ugv = scenario.ugvs[n];
        kinds->clear();
        kinds->addItem(
            tr("default: %1")
                .arg(translated(kAntennaNames[static_cast<std::size_t>(scenario.radio.ugv_antenna)])));
        for (int kind = 0; kind < kBuiltInAntennas; ++kind) kinds->addItem(translated(kAntennaNames[kind]));
        if (ugv.antenna == AntennaKind::Pattern)
            kinds->addItem(ugv.pattern.name.empty() ? tr("pattern") : toQt(ugv.pattern.name));
        kinds->setCurrentIndex(ugv.antenna ? static_cast<int>(*ugv.antenna) + 1 : 0);
    });
    connect(kinds, &QComboBox::activated, this, [this, n](int index) {
        apply([&](Scenario& scenario) {
            Ugv& ugv = scenario.ugvs[n];
            ugv.antenna = index > 0 ? std::optional(static_cast<AntennaKind>(index - 1)) : std::nullopt;
            if (ugv.antenna != AntennaKind::Pattern) ugv.pattern = {};
        });
    });
    form_->addRow(
        tr("It points at (°)"),
        numberEditor("antenna_azimuth_deg", tr("For a pattern: clockwise from the way that the UGV drives"),
                     [n](Scenario& scenario) {
                         Ugv& ugv = scenario.ugvs[n];
                         return ugv.antenna == AntennaKind::Pattern ? &ugv.antenna_azimuth_deg : nullptr;
                     },
                     {"deg"}));
}

}  // namespace radiowing::ui
