#include "ui/panels/inspector.h"

#include <QTextBrowser>

#include "ui/panels/inspection_html.h"
#include "ui/panels/property_form.h"

namespace radiowing::ui {

Inspector::Inspector(Document& document, ViewState& state, const SearchReplay& replay)
    : document_(document), state_(state), replay_(replay) {
    setWidgetResizable(true);
    setFrameShape(QFrame::NoFrame);
    connect(&state, &ViewState::inspectionChanged, this, &Inspector::refresh);
    connect(&replay, &SearchReplay::changed, this, [this] {
        if (state_.particle() && (!replay_.frame() || described_frame_.lock() != replay_.frame())) refresh();
    });
}

void Inspector::replaceWith(QWidget* page) {
    if (QWidget* old = takeWidget()) {
        // It may be in the middle of an edit of its own, and must not finish one on an object that is gone.
        for (QObject* child : old->findChildren<QObject*>()) child->blockSignals(true);
        old->deleteLater();
    }
    setWidget(page);
}

void Inspector::refresh() {
    const Frame* frame = replay_.frame().get();
    described_frame_ = replay_.frame();
    const bool shows_particle = frame != nullptr && document_.problem() &&
                                state_.particle().value_or(INT_MAX) < countOf(frame->particles);
    if (!shows_particle && !state_.probe()) {
        auto* form = qobject_cast<PropertyForm*>(widget());
        if (form != nullptr && form->objects() == state_.selection()) {
            form->showValues();
        } else {
            replaceWith(new PropertyForm(document_, state_));
        }
        return;
    }
    if (qobject_cast<QTextBrowser*>(widget()) == nullptr) {
        auto* text = new QTextBrowser;
        text->setObjectName("inspection");
        text->setFrameShape(QFrame::NoFrame);
        replaceWith(text);
    }
    static_cast<QTextBrowser*>(widget())->setHtml(
        shows_particle ? html::candidate(*document_.problem(), replay_, *state_.particle())
                       : html::rays(document_, *state_.probe()));
}

}  // namespace radiowing::ui
