#pragma once

// What the view says in words about the work.

#include "core/solve/run/recording.h"
#include "ui/document/document.h"

namespace radiowing::ui {

struct Headline {
    QString text{};
    /// Why the plan should not be flown, if there is a reason.
    QString alarm{};
};

/// Empty without a plan.
Headline planHeadline(const Document& document);
/// `title` names the run.
Headline searchHeadline(const Frame& frame, const QString& title);

/// What a scenario that cannot be planned yet needs first; nothing once it has both kinds of vehicle.
QString nextStepFor(const Scenario& scenario);

}  // namespace radiowing::ui
