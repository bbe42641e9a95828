//! A line chart as SVG.
//!
//! Places are percentages and only the lines are stretched, so its text keeps its size at any width.

use maud::{Markup, html};

use crate::decide::text;

/// One line, with the classes that style it.
pub(super) struct Series<'a> {
    pub(super) label: &'a str,
    pub(super) class: &'a str,
    pub(super) points: Vec<(f64, f64)>,
}

/// What runs from left to right.
pub(super) enum Across {
    /// Numbers, with an upright line at the one that is `marked`.
    Sizes { label: String, marked: Option<f64> },
    /// Rows from the first label to the last.
    Between([String; 2]),
}

/// Some data's range, and round values in it.
struct Axis {
    ticks: Vec<f64>,
    range: (f64, f64),
}

impl Axis {
    /// The axis over `values`, which is widened to round ends if it is to be `roomy`.
    fn over(values: impl Iterator<Item = f64> + Clone, roomy: bool) -> Self {
        let least = values.clone().reduce(f64::min).unwrap_or(0.0);
        let most = values.fold(least, f64::max);
        let size = most.abs().max(least.abs());
        let span = if size > 1e-200 { (most - least).max(1e-2 * size) } else { 1.0 };
        let power = 10_f64.powf((span / 5.0).log10().floor());
        let step = [1.0, 2.0, 5.0].map(|size| size * power).into_iter().find(|s| 5.0 * s >= span);
        let step = step.unwrap_or(10.0 * power);
        let first = (least / step).floor();
        let count = ((most / step).ceil() - first).max(1.0) as u32;
        let mut ticks = Vec::from_iter((0..=count).map(|at| (first + f64::from(at)) * step));
        let range =
            if roomy || least == most { (ticks[0], ticks[ticks.len() - 1]) } else { (least, most) };
        ticks.retain(|tick| (range.0..=range.1 + 1e-9 * span).contains(tick));
        Self { ticks, range }
    }

    /// Where `value` lies, from 0 to 100.
    fn place(&self, value: f64) -> f64 {
        (1e4 * (value - self.range.0) / (self.range.1 - self.range.0)).round() / 100.0
    }

    /// Each tick's place and label. Large ones count thousands, millions or billions.
    fn labels(&self) -> impl Iterator<Item = (f64, String)> {
        let size = self.range.0.abs().max(self.range.1.abs());
        let (unit, mark) = match size {
            1e9..1e15 => (1e9, "bn"),
            1e6..1e9 => (1e6, "m"),
            1e5..1e6 => (1e3, "k"),
            _ => (1.0, ""),
        };
        let figures = text::amounts(&Vec::from_iter(self.ticks.iter().map(|tick| tick / unit)));
        self.ticks
            .iter()
            .map(|&tick| self.place(tick))
            .zip(figures.into_iter().map(move |own| own + mark))
    }
}

/// The chart of `series` with its legend.
pub(super) fn lines(series: &[Series], across: Across, upward: &str) -> Markup {
    let points = series.iter().flat_map(|line| &line.points);
    let x = Axis::over(points.clone().map(|point| point.0), false);
    let y = Axis::over(points.map(|point| point.1), true);
    let path = |line: &Series| {
        let corners =
            line.points.iter().map(|&(a, b)| format!("{},{:.2}", x.place(a), 100.0 - y.place(b)));
        corners.collect::<Vec<_>>().join(" ")
    };
    let share = |place: f64| format!("{place:.2}%");
    let margin = y.labels().map(|(_, label)| label.len()).max().unwrap_or(0) + 1;
    html! {
        (legend(series.iter().rev().filter(|line| !line.points.is_empty()).map(|line| (line.class, line.label))))
        p.note.upward { (upward) }
        figure style=(format!("padding-left: {margin}ch")) { svg.chart role="img" aria-label=(upward) {
            @for (at, label) in y.labels() {
                line.grid x1="0" x2="100%" y1=(share(100.0 - at)) y2=(share(100.0 - at)) {}
                text.end x="-6" y=(share(100.0 - at)) dy="4" { (label) }
            }
            @match &across {
                Across::Between(ends) => {
                    text x="0" y="100%" dy="20" { (ends[0].chars().take(16).collect::<String>()) }
                    text.end x="100%" y="100%" dy="20" { (ends[1].chars().take(16).collect::<String>()) }
                }
                Across::Sizes { label, marked } => {
                    @for (at, own) in x.labels() { text.middle x=(share(at)) y="100%" dy="20" { (own) } }
                    text.middle x="50%" y="100%" dy="38" { (label) }
                    @if let Some(at) = marked.map(|own| x.place(own)).filter(|at| (0.0..=100.0).contains(at)) {
                        line.marker x1=(share(at)) x2=(share(at)) y1="0" y2="100%" {}
                        text.end[at > 60.0] x=(share(at)) y="100%" dy="-6" { "\u{a0}as planned\u{a0}" }
                    }
                }
            }
            svg viewBox="0 0 100 100" preserveAspectRatio="none" {
                @for line in series { polyline class=(line.class) points=(path(line)) {} }
            }
        } }
    }
}

/// What each class of line means.
pub(super) fn legend<'a>(entries: impl Iterator<Item = (&'a str, &'a str)>) -> Markup {
    html! {
        p.legend {
            @for (class, label) in entries {
                span { svg width="28" height="10" { path class=(class) d="M0 5h28" {} } " " (label) }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_axis_spans_its_values_with_a_few_ticks_at_any_scale() {
        for values in
            [[0.0, 0.0], [7.0, 7.0], [1e-9, 3e-9], [12_900.0, 16_100.0], [-9.0, -2.0], [0.0, 1e100]]
        {
            let axis = Axis::over(values.into_iter(), true);
            assert!((2..=7).contains(&axis.ticks.len()), "{:?}", axis.ticks);
            assert!(values.iter().all(|&value| (0.0..=100.0).contains(&axis.place(value))));
        }
    }
}
