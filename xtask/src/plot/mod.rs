//! Figures of several panels, described as data and drawn as SVG.

mod axis;
mod draw;

pub(crate) use axis::Axis;

pub(crate) type Point = (f64, f64);

/// Panels in rows of `columns`.
pub(crate) struct Figure {
    pub(crate) columns: usize,
    pub(crate) panels: Vec<Panel>,
}

pub(crate) struct Panel {
    pub(crate) title: String,
    pub(crate) x: Axis,
    pub(crate) y: Axis,
    pub(crate) series: Vec<Series>,
}

/// Named points. A series takes its colour from its place in the panel.
pub(crate) struct Series {
    name: String,
    mark: Mark,
    points: Vec<Point>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mark {
    /// Measurements, joined in their order.
    Joined,
    /// Measurements to compare with. Dashed series take the colours anew, from the first.
    Dashed,
    /// Measurements that stand alone.
    Dots,
    /// A line whose corners are no measurements.
    Line,
    /// A grey dashed line, for what theory says.
    Reference,
}

impl Mark {
    pub(crate) fn of(self, name: impl ToString, points: impl IntoIterator<Item = Point>) -> Series {
        Series { name: name.to_string(), mark: self, points: points.into_iter().collect() }
    }
}
