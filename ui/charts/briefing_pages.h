#pragma once

#include <QString>

#include "core/briefing/briefing.h"

namespace radiowing::ui {

/// A PDF of A4 pages, which ends with the lines to sign. Any thread may call it. Throws InputError.
void saveBriefing(const Briefing& briefing, const QString& path);
/// The same for a result, which is first put through its stress test.
void writeBriefing(const Result& result, const BriefingRequest& request, const QString& path);

}  // namespace radiowing::ui
