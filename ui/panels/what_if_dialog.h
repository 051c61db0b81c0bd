#pragma once

#include "core/plan/situation.h"
#include "ui/document/document.h"

class QWidget;

namespace radiowing::ui {

/// Whether the document has a plan that is current, or is out of date only by no-fly zones that were added.
bool canAskWhatIf(const Document& document);

/// Asks what happens at some moment, which is `slot` at first. Nothing if the user cancels.
std::optional<Situation> askWhatIf(QWidget& parent, const Document& document, double slot);

}  // namespace radiowing::ui
