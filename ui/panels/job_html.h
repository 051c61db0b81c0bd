#pragma once

// The parts of the summary that are about the UGVs' data.

#include <QString>

#include "core/plan/job_report.h"
#include "core/plan/stress.h"

namespace radiowing::ui::html {

/// The answer, and whose data is missed.
QString jobOutcome(const JobReport& report);
/// Each UGV's share and wait. `outlook` may be null.
QString jobOfEachUgv(const Scenario& scenario, const Delivery& delivery, const JobOutlook* outlook);
/// What flying buys, for any objective.
QString alternatives(const Result& result, const Ledger& planned);
/// The 5th and the 95th percentile of each UGV's share and wait.
QString jobSpread(const Scenario& scenario, const JobOutlook& outlook);

/// For a resumed plan: what it gives, and what carrying on would.
QString bothFutures(const Result& result, const Ledger& planned);
/// Empty unless the test has compared them.
QString linkPolicies(const Problem& problem, const StressReport& stress);

}  // namespace radiowing::ui::html
