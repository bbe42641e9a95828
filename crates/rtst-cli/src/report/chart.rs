//! A line chart as SVG.

use maud::{Markup, html};

use crate::text;

/// The edges of the plotting area, in a picture of 760 by 330.
const LEFT: f64 = 84.0;
const RIGHT: f64 = 736.0;
const TOP: f64 = 30.0;
const BOTTOM: f64 = 284.0;

/// One line, with the class that colours it.
pub(super) struct Series<'a> {
    pub(super) label: &'a str,
    pub(super) class: &'a str,
    pub(super) points: Vec<(f64, f64)>,
}

/// Round values that span some data, and where they lie in the picture.
struct Axis {
    ticks: Vec<f64>,
    ends: (f64, f64),
}

impl Axis {
    fn over(values: impl Iterator<Item = f64> + Clone, ends: (f64, f64)) -> Self {
        let least = values.clone().reduce(f64::min).unwrap_or(0.0);
        let most = values.fold(least, f64::max);
        let span = if most > 1e-200 { (most - least).max(1e-3 * most) } else { 1.0 };
        let power = 10_f64.powf((span / 6.0).log10().floor());
        let step = [1.0, 2.0, 5.0].map(|size| size * power).into_iter().find(|s| 8.0 * s >= span);
        let step = step.unwrap_or(10.0 * power);
        let first = (least / step).floor();
        let count = ((most / step).ceil() - first).max(1.0) as u32;
        Self { ticks: (0..=count).map(|at| (first + f64::from(at)) * step).collect(), ends }
    }

    fn range(&self) -> std::ops::RangeInclusive<f64> {
        self.ticks[0]..=self.ticks[self.ticks.len() - 1]
    }

    fn place(&self, value: f64) -> f64 {
        let (least, most) = self.range().into_inner();
        (self.ends.0 + (value - least) / (most - least) * (self.ends.1 - self.ends.0)).round()
    }

    fn labels(&self) -> impl Iterator<Item = (f64, String)> {
        self.ticks.iter().map(|&tick| self.place(tick)).zip(text::amounts(&self.ticks))
    }
}

/// The chart of `series` with its legend, and an upright line at the size `marked`.
pub(super) fn lines(series: &[Series], across: &str, upward: &str, marked: f64) -> Markup {
    let points = series.iter().flat_map(|line| &line.points);
    let x = Axis::over(points.clone().map(|point| point.0), (LEFT, RIGHT));
    let y = Axis::over(points.map(|point| point.1), (BOTTOM, TOP));
    let path = |line: &Series| {
        let corners = line.points.iter().map(|&(a, b)| format!("{},{}", x.place(a), y.place(b)));
        corners.collect::<Vec<_>>().join(" ")
    };
    html! {
        (legend(series.iter().filter(|line| !line.points.is_empty()).map(|line| (line.class, line.label))))
        svg.chart viewBox="0 0 760 330" role="img" aria-label={ (upward) " against " (across) } {
            @for (at, label) in y.labels() {
                line.grid x1=(LEFT) x2=(RIGHT) y1=(at) y2=(at) {}
                text.end x=(LEFT - 8.0) y=(at + 4.0) { (label) }
            }
            @for (at, label) in x.labels() { text.middle x=(at) y=(BOTTOM + 18.0) { (label) } }
            text.middle x=(LEFT.midpoint(RIGHT)) y=(BOTTOM + 40.0) { (across) }
            text x="0" y=(TOP - 16.0) { (upward) }
            @if x.range().contains(&marked) {
                @let at = x.place(marked);
                line.marker x1=(at) x2=(at) y1=(TOP) y2=(BOTTOM) {}
                text x=(at + 6.0) y=(BOTTOM - 6.0) { "as planned" }
            }
            @for line in series { polyline class=(line.class) points=(path(line)) {} }
        }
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
        for values in [[0.0, 0.0], [7.0, 7.0], [1e-9, 3e-9], [12_900.0, 16_100.0], [0.0, 1e100]] {
            let axis = Axis::over(values.into_iter(), (0.0, 100.0));
            assert!((2..=11).contains(&axis.ticks.len()), "{:?}", axis.ticks);
            assert!(values.iter().all(|&value| (0.0..=100.0).contains(&axis.place(value))));
        }
    }
}
