#include "ui/charts/briefing_pages.h"

#include <QBuffer>
#include <QFontMetricsF>
#include <QPainter>
#include <QPdfWriter>

#include "core/io/files.h"
#include "core/job/stress_job.h"
#include "ui/charts/figure_painter.h"
#include "ui/charts/page.h"
#include "ui/support/lettering.h"
#include "ui/support/pictures.h"
#include "ui/support/plain_words.h"
#include "ui/support/text.h"

namespace radiowing::ui {
namespace {

// Lengths are in the units of a figure, whose text then prints at about 9 pt. The margins suit US Letter too.
constexpr QSizeF kSheet(730, 730 * 297.0 / 210);
constexpr QRectF kTextArea(62, 58, 606, 880);
constexpr double kParagraphGap = 5;
constexpr double kRowHeight = 17;
constexpr double kHeadingHeight = 34;
constexpr double kListIndent = 20;
constexpr double kCellPadding = 6;
constexpr QRgb kFaintInk = 0x5f6670;
constexpr QRgb kRuleInk = 0xc4c9d0;

QFont briefingFont(double scale = 1, bool is_bold = false) {
    QFont font = figureFont("DejaVu Sans");
    font.setPixelSize(qRound(scale * kFigureTextUnits));
    font.setBold(is_bold);
    // With ligatures, a search of the file for "flight" would find nothing.
    font.setStyleStrategy(QFont::PreferNoShaping);
    return font;
}

/// Something that is not split between pages. `paint` has its top left corner at the origin.
struct Strip {
    double height;
    std::function<void(QPainter&)> paint;
    /// A heading, or a table's header, does not end a page.
    bool stays_with_next = false;
    /// Is repeated above it, if it begins a page.
    std::shared_ptr<const Strip> header{};
};

Strip textStrip(const QString& words, const QFont& font, const QColor& ink = Qt::black, double indent = 0) {
    constexpr int kFlags = Qt::TextWordWrap;
    const QRectF room(indent, 0, kTextArea.width() - indent, kTextArea.height());
    const QString text = printable(words);
    return {QFontMetricsF(font).boundingRect(room, kFlags, text).height() + kParagraphGap,
            [=](QPainter& painter) {
                painter.setFont(font);
                painter.setPen(ink);
                painter.drawText(room, kFlags, text);
            }};
}

Strip paragraphStrip(const Briefing::Paragraph& paragraph, int step) {
    using Style = Briefing::Paragraph::Style;
    const Style style = paragraph.style;
    Strip strip = textStrip(asSentence(plainWords(paragraph.text)), briefingFont(), Qt::black,
                            style == Style::Plain ? 0 : kListIndent);
    strip.paint = [text = strip.paint, style, step](QPainter& painter) {
        text(painter);
        if (style == Style::Check) painter.drawRect(QRectF(1, 2, 9, 9));
        if (style == Style::Step)
            painter.drawText(QRectF(0, 0, kListIndent, kRowHeight), QString("%1.").arg(step));
    };
    return strip;
}

Strip headingStrip(const QString& title) {
    return {kHeadingHeight,
            [title](QPainter& painter) {
                painter.setFont(briefingFont(1.25, true));
                painter.drawText(QPointF(0, kHeadingHeight - 9), title);
            },
            true};
}

Strip verdictStrip(const Briefing& briefing) {
    static constexpr std::array<QRgb, 3> kFills{0x1b7a3d, 0xffd466, 0xb3261e};
    return {46, [&briefing](QPainter& painter) {
                const QRectF box(0, 3, kTextArea.width(), 33);
                painter.fillRect(box, QColor(kFills[static_cast<std::size_t>(briefing.verdict)]));
                painter.setPen(briefing.verdict == Briefing::Verdict::CheckFirst ? Qt::black : Qt::white);
                painter.setFont(briefingFont(1.45, true));
                painter.drawText(box.adjusted(10, 0, 0, 0), Qt::AlignVCenter, toQt(briefing.verdict_text));
            }};
}

Strip figureStrip(const Figure& figure) {
    // With the verdict and a few checks, a map of this height still fits the first page.
    constexpr double kTallestFigure = 500;
    const FigureStyle style{.font = briefingFont()};
    const QSizeF size(kTextArea.width(),
                      std::min(naturalHeight(figure, kTextArea.width(), style), kTallestFigure));
    return {size.height() + 2 * kParagraphGap,
            [&figure, size, style](QPainter& painter) { paintFigure(painter, size, figure, style); }};
}

/// Each column is as wide as its widest cell, and they share the rest. If there is too little, the first
/// shrinks.
std::vector<double> columnWidths(const Briefing::Rows& rows) {
    constexpr double kWidestCell = 330;
    std::vector<double> widths(rows.front().size());
    for (const std::vector<std::string>& row : rows) {
        const QFont font = briefingFont(1, &row == &rows.front());
        for (int i = 0; i < countOf(row); ++i)
            widths[i] = std::max(widths[i], std::min(textWidth(font, printable(toQt(row[i]))), kWidestCell) +
                                                2 * kCellPadding + 1);
    }
    const double spare = kTextArea.width() - std::accumulate(widths.begin(), widths.end(), 0.0);
    if (spare < 0) widths[0] += spare;
    for (double& width : widths) width += std::max(spare, 0.0) / countOf(widths);
    return widths;
}

void addTable(std::vector<Strip>& strips, const Briefing::Rows& rows) {
    // A table of up to this many rows is kept on one page.
    constexpr int kShortTable = 12;
    const std::vector<double> widths = columnWidths(rows);
    std::shared_ptr<const Strip> header;
    for (const std::vector<std::string>& row : rows) {
        const bool is_header = header == nullptr;
        const bool is_last = &row == &rows.back();
        const auto paint = [&row, widths, is_header](QPainter& painter) {
            if (is_header) painter.fillRect(QRectF(0, 0, kTextArea.width(), kRowHeight), QColor(0xe9ecf0));
            painter.setFont(briefingFont(1, is_header));
            double left = 0;
            for (int i = 0; i < countOf(row); ++i) {
                const QRectF cell(left + kCellPadding, 0, widths[i] - 2 * kCellPadding, kRowHeight);
                painter.drawText(
                    cell, static_cast<int>(Qt::AlignVCenter | (i == 0 ? Qt::AlignLeft : Qt::AlignRight)),
                    QFontMetricsF(painter.font())
                        .elidedText(printable(toQt(row[i])), Qt::ElideMiddle, cell.width()));
                left += widths[i];
            }
            painter.setPen(QPen(QColor(kRuleInk), 0.5));
            painter.drawLine(QLineF(0, kRowHeight, kTextArea.width(), kRowHeight));
        };
        strips.push_back({kRowHeight + (is_last ? 1.5 * kParagraphGap : 0), paint,
                          !is_last && (is_header || countOf(rows) <= kShortTable), header});
        if (is_header) header = std::make_shared<const Strip>(strips.back());
    }
}

void addSignature(std::vector<Strip>& strips, const Briefing& briefing) {
    strips.push_back(headingStrip(QObject::tr("Signature")));
    strips.push_back(textStrip(
        briefing.verdict == Briefing::Verdict::DoNotFly
            ? QObject::tr("I have read that plan %1 must not be flown.").arg(toQt(briefing.plan_code))
            : QObject::tr(
                  "I have read this briefing for plan %1, made its checks, and looked at the site, the "
                  "weather and the rules of its airspace.")
                  .arg(toQt(briefing.plan_code)),
        briefingFont()));
    strips.back().stays_with_next = true;
    strips.push_back({56, [](QPainter& painter) {
                          const QStringList labels{QObject::tr("Pilot in command"), QObject::tr("Signature"),
                                                   QObject::tr("Date and time")};
                          const double step = (kTextArea.width() + 20) / countOf(labels);
                          painter.setFont(briefingFont(0.85));
                          for (int i = 0; i < labels.size(); ++i) {
                              painter.drawLine(QLineF(i * step, 38, (i + 1) * step - 20, 38));
                              painter.drawText(QPointF(i * step, 50), labels[i]);
                          }
                      }});
}

/// The strips refer to the briefing.
std::vector<Strip> stripsOf(const Briefing& briefing) {
    std::vector<Strip> strips{textStrip(toQt(briefing.title).left(200), briefingFont(1.7, true)),
                              textStrip(plainWords(briefing.subtitle), briefingFont(), kFaintInk),
                              verdictStrip(briefing)};
    for (const Briefing::Section& section : briefing.sections) {
        if (!section.title.empty()) strips.push_back(headingStrip(translated(section.title)));
        int step = 0;
        for (const Briefing::Block& block : section.blocks) {
            if (const auto* paragraph = std::get_if<Briefing::Paragraph>(&block)) {
                step += paragraph->style == Briefing::Paragraph::Style::Step ? 1 : 0;
                strips.push_back(paragraphStrip(*paragraph, step));
            }
            if (const auto* rows = std::get_if<Briefing::Rows>(&block)) addTable(strips, *rows);
            if (const auto* figure = std::get_if<Figure>(&block)) strips.push_back(figureStrip(*figure));
        }
    }
    addSignature(strips, briefing);
    return strips;
}

std::vector<std::vector<Strip>> pagesOf(const std::vector<Strip>& strips) {
    std::vector<std::vector<Strip>> pages(1);
    double used = 0;
    for (int i = 0; i < countOf(strips); ++i) {
        double needed = strips[i].height;
        for (int next = i; strips[next].stays_with_next; ++next) needed += strips[next + 1].height;
        if (used > 0 && used + needed > kTextArea.height()) {
            pages.emplace_back();
            used = strips[i].header ? strips[i].header->height : 0;
            if (strips[i].header) pages.back().push_back(*strips[i].header);
        }
        pages.back().push_back(strips[i]);
        used += strips[i].height;
    }
    return pages;
}

}  // namespace

void saveBriefing(const Briefing& briefing, const QString& path) {
    if (extensionOf(toPath(path)) != ".pdf") throw InputError(toPath(path) + ": a briefing is saved as .pdf");
    const std::vector<std::vector<Strip>> pages = pagesOf(stripsOf(briefing));
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    QPdfWriter writer(&buffer);
    writer.setCreator("Radiowing");
    writer.setTitle(printable(toQt(briefing.title)));
    writer.setPageSize(QPageSize(QPageSize::A4));
    writer.setPageMargins({});
    QPainter painter(&writer);
    painter.scale(writer.width() / kSheet.width(), writer.width() / kSheet.width());
    for (int page = 0; page < countOf(pages); ++page) {
        if (page > 0) writer.newPage();
        double top = kTextArea.top();
        for (const Strip& strip : pages[page]) {
            painter.save();
            painter.translate(kTextArea.left(), top);
            painter.setPen(QPen(Qt::black, 0.8));
            strip.paint(painter);
            painter.restore();
            top += strip.height;
        }
        const QRectF foot(kTextArea.left(), kTextArea.bottom() + 8, kTextArea.width(), kRowHeight);
        painter.setFont(briefingFont(0.85));
        painter.setPen(QColor(kFaintInk));
        painter.drawText(
            foot, QObject::tr("Plan %1: %2").arg(toQt(briefing.plan_code), toQt(briefing.verdict_text)));
        painter.drawText(foot, Qt::AlignRight,
                         QObject::tr("Radiowing %1. Page %2 of %3")
                             .arg(RADIOWING_VERSION)
                             .arg(page + 1)
                             .arg(pages.size()));
    }
    painter.end();
    saveBuffer(withoutDates(buffer.data()), path);
}

void writeBriefing(const Result& result, const BriefingRequest& request, const QString& path) {
    saveBriefing(briefingOf(result, runStressJob(result, {}).value().report, request), path);
}

}  // namespace radiowing::ui
