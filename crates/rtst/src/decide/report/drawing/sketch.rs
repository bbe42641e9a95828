//! What the pictures of routes and trees are made of.

use maud::{Markup, html};

use crate::decide::report::case::Case;
use crate::decide::report::chart;
use crate::decide::text;

/// The most characters of a label.
const LABEL_LENGTH: usize = 36;

/// The height of a line of text, and the width that one character may take.
pub(super) const ROW: f64 = 24.0;
const CHARACTER: f64 = 7.5;

/// When a link is bought. Those that come last are drawn on top.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Spare,
    Later,
    Now,
}

const LEGEND: [(Role, &str, &str); 3] = [
    (Role::Spare, "spare", "Bought later under other prices"),
    (Role::Later, "later", "Bought later in the worst case"),
    (Role::Now, "now", "Bought now"),
];

type Spot = (f64, f64);

/// A picture before it is SVG.
#[derive(Default)]
pub(super) struct Sketch {
    /// Each link's role, and its course as the data of an SVG path.
    pub(super) links: Vec<(Role, String)>,
    pub(super) nodes: Vec<Spot>,
    pub(super) labels: Vec<(Spot, String)>,
    pub(super) size: Spot,
    /// What was left out, or is worth knowing.
    pub(super) notes: Vec<String>,
}

impl Case<'_> {
    pub(super) fn role(&self, item: usize) -> Role {
        let is_in = |items: &[usize]| items.binary_search(&item).is_ok();
        match (is_in(&self.worst.first_stage), is_in(&self.worst.second_stage)) {
            (true, _) => Role::Now,
            (_, true) => Role::Later,
            _ => Role::Spare,
        }
    }

    pub(super) fn node_label(&self, node: usize) -> String {
        let name = text::printable(&self.document.node_name(node));
        name.char_indices()
            .nth(LABEL_LENGTH)
            .map_or(name.clone(), |(end, _)| format!("{}…", &name[..end]))
    }
}

impl Sketch {
    /// Puts `text` to the right of `spot`, and makes room for it.
    pub(super) fn label(&mut self, (x, y): Spot, text: String) {
        let width = unicode_width::UnicodeWidthStr::width(&*text) as f64 * CHARACTER;
        self.size = (self.size.0.max(x + width + ROW), self.size.1.max(y + ROW));
        self.labels.push(((x + 9.0, y + 4.0), text));
    }

    pub(super) fn render(&self, heading: &str) -> Markup {
        let course = |role| {
            let own = self.links.iter().filter(|link| link.0 == role);
            own.map(|link| &*link.1).collect::<String>()
        };
        let drawn = LEGEND.map(|(role, class, label)| (class, label, course(role)));
        let drawn = drawn.iter().filter(|layer| !layer.2.is_empty());
        let (width, height) = (self.size.0.ceil(), self.size.1.ceil());
        html! {
            (chart::legend(drawn.clone().rev().map(|layer| (layer.0, layer.1))))
            svg.drawing.dense[self.nodes.is_empty()] width=(width) height=(height) role="img"
                viewBox={ "0 0 " (width) " " (height) } aria-label=(heading) {
                @for (class, _, course) in drawn { path class=(class) d=(course) {} }
                @for (x, y) in &self.nodes { circle cx=(x) cy=(y) r="4" {} }
                @for ((x, y), label) in &self.labels { text x=(x) y=(y) { (label) } }
            }
            @for note in &self.notes { p.note { (note) } }
        }
    }
}
