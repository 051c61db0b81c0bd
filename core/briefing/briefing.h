#pragma once

// The one document for the day of a flight, as plain data. The desktop program puts it on pages.

#include <variant>

#include "core/figure/figure.h"
#include "core/io/export/export_types.h"
#include "core/plan/stress.h"

namespace radiowing {

/// As --content names it.
inline constexpr std::string_view kBriefingContent = "briefing";

struct Briefing {
    enum class Verdict { Ready, CheckFirst, DoNotFly };

    /// A sentence, which need not have its capital or its full stop.
    struct Paragraph {
        /// A check has a box to tick.
        enum class Style { Plain, Check, Step };
        Message text;
        Style style = Style::Plain;
    };
    /// The first row is the header.
    using Rows = std::vector<std::vector<std::string>>;
    using Block = std::variant<Paragraph, Rows, Figure>;
    struct Section {
        std::string title;
        std::vector<Block> blocks{};
    };

    std::string title;
    std::string subtitle;
    /// Tells this plan from any other, on every page.
    std::string plan_code;
    Verdict verdict = Verdict::Ready;
    std::string verdict_text{};
    /// The first gives the verdict's reasons.
    std::vector<Section> sections{};
};

struct BriefingRequest {
    /// The export that it goes with, as OUT.plan or OUT.waypoints. If it is empty, no file is named.
    std::filesystem::path missions_path{};
    ExportOptions options{};
    /// What the front end knows against the plan.
    Report warnings{};
};

/// `stress` is of this result, with kSummarySeed. A plan that cannot be flown gets a briefing that says so.
Briefing briefingOf(const Result& result, const StressReport& stress, const BriefingRequest& request = {});

}  // namespace radiowing
