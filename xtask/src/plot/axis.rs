//! An axis: its scale, its range and its ticks.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};

/// The share of an axis left empty at each end, so that no mark is cut.
const PADDING: f64 = 0.04;

#[derive(Clone)]
pub(crate) struct Axis {
    pub(super) label: String,
    is_logarithmic: bool,
    /// What follows each tick's number.
    unit: &'static str,
    /// Smaller values are drawn here.
    floor: f64,
    /// Values that the range holds, whatever the data.
    always: Vec<f64>,
    has_ticks_at_data: bool,
}

impl Axis {
    pub(crate) fn linear(label: impl Into<String>) -> Self {
        Self {
            label: label.into(),
            is_logarithmic: false,
            unit: "",
            floor: f64::NEG_INFINITY,
            always: Vec::new(),
            has_ticks_at_data: false,
        }
    }

    pub(crate) fn logarithmic(label: impl Into<String>) -> Self {
        Self { is_logarithmic: true, floor: f64::MIN_POSITIVE, ..Self::linear(label) }
    }

    /// A logarithmic axis of percentages, on which all that is within the solver's gap counts as 0.
    pub(crate) fn excess(label: impl Into<String>) -> Self {
        Self { floor: 1e-3, ..Self::logarithmic(label) }.in_percent().holding([0.0, 100.0])
    }

    pub(crate) fn in_percent(self) -> Self {
        Self { unit: "%", ..self }
    }

    pub(crate) fn holding(mut self, values: impl IntoIterator<Item = f64>) -> Self {
        self.always.extend(values);
        self
    }

    /// Puts the ticks where the data are, which suits a handful of sizes.
    pub(crate) fn ticked_at_data(self) -> Self {
        Self { has_ticks_at_data: true, ..self }
    }

    /// The axis with a range that holds `data`.
    pub(super) fn fit(&self, data: impl Iterator<Item = f64>) -> Fitted {
        let all = data.chain(self.always.iter().copied());
        let mut values: Vec<f64> = all.map(|value| value.max(self.floor)).collect();
        values.sort_by(f64::total_cmp);
        values.dedup();
        let (low, high) = match values[..] {
            [] => (1.0, 10.0),
            [only] if self.is_logarithmic => (only / 2.0, only * 2.0),
            [only] => (only - 1.0, only + 1.0),
            [low, .., high] => (low, high),
        };
        let ticks = match (self.has_ticks_at_data, self.is_logarithmic) {
            (true, _) => values,
            (false, true) => logarithmic_ticks(low, high),
            (false, false) => linear_ticks(low, high),
        };
        let low = ticks.first().map_or(low, |&tick| low.min(tick));
        let high = ticks.last().map_or(high, |&tick| high.max(tick));
        Fitted { axis: self.clone(), low, high, ticks }
    }

    fn position(&self, value: f64) -> f64 {
        if self.is_logarithmic { value.max(self.floor).log10() } else { value }
    }
}

/// Round numbers, about five, from `low` or below to `high` or above.
fn linear_ticks(low: f64, high: f64) -> Vec<f64> {
    let rough = (high - low) / 6.0;
    let decade = 10_f64.powf(rough.log10().floor());
    let mut steps = [1.0, 2.0, 5.0].into_iter().map(|digit| digit * decade);
    let step = steps.find(|&step| step >= rough).unwrap_or(10.0 * decade);
    steps_around(low / step, high / step).map(|count| count * step).collect()
}

/// Powers of ten around the range, or their multiples by 1, 2 and 5 if it is short.
fn logarithmic_ticks(low: f64, high: f64) -> Vec<f64> {
    let decades = steps_around(low.log10(), high.log10()).map(|power| 10_f64.powf(power));
    if high / low > 50.0 {
        return decades.collect();
    }
    let all: Vec<f64> = decades.flat_map(|decade| [decade, 2.0 * decade, 5.0 * decade]).collect();
    let first = all.iter().rposition(|&tick| tick <= low).unwrap_or(0);
    let last = all.iter().position(|&tick| tick >= high).unwrap_or(all.len() - 1);
    all[first..=last].to_vec()
}

/// The whole numbers from `low` rounded down to `high` rounded up, forgiving rounding errors.
fn steps_around(low: f64, high: f64) -> impl Iterator<Item = f64> {
    ((low + 1e-3).floor() as i64..=(high - 1e-3).ceil() as i64).map(|count| count as f64)
}

/// An axis as `plotters` wants it.
#[derive(Clone)]
pub(super) struct Fitted {
    axis: Axis,
    low: f64,
    high: f64,
    ticks: Vec<f64>,
}

impl Ranged for Fitted {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, &value: &f64, (start, end): (i32, i32)) -> i32 {
        let [at, low, high] = [value, self.low, self.high].map(|value| self.axis.position(value));
        let share = PADDING + (1.0 - 2.0 * PADDING) * (at - low) / (high - low);
        start + (f64::from(end - start) * share).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() { Vec::new() } else { self.ticks.clone() }
    }

    fn range(&self) -> Range<f64> {
        self.low..self.high
    }
}

impl ValueFormatter<f64> for Fitted {
    fn format_ext(&self, &value: &f64) -> String {
        let shown = if value <= self.axis.floor * 1.001 { 0.0 } else { value };
        format!("{}{}", (shown * 1e6).round() / 1e6 + 0.0, self.axis.unit)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: &Axis, data: &[f64]) -> Vec<String> {
        let fitted = axis.fit(data.iter().copied());
        fitted.ticks.iter().map(|tick| fitted.format_ext(tick)).collect()
    }

    #[test]
    fn ticks_are_round_numbers_around_the_data() {
        assert_eq!(
            labels(&Axis::linear(""), &[0.12, 0.38]).join(" "),
            "0.1 0.15 0.2 0.25 0.3 0.35 0.4"
        );
        assert_eq!(labels(&Axis::logarithmic(""), &[3.0, 40.0]), ["2", "5", "10", "20", "50"]);
        assert_eq!(labels(&Axis::logarithmic(""), &[0.02, 9.0]), ["0.01", "0.1", "1", "10"]);
    }

    #[test]
    fn an_excess_of_zero_has_a_place_on_a_logarithmic_axis() {
        assert_eq!(labels(&Axis::excess(""), &[0.0, 3.0])[..2], ["0%", "0.01%"]);
    }

    #[test]
    fn no_data_and_a_single_value_still_give_a_range() {
        for data in [&[][..], &[4.0]] {
            for axis in [Axis::linear(""), Axis::logarithmic("").ticked_at_data()] {
                let range = axis.fit(data.iter().copied()).range();
                assert!(range.start < range.end);
            }
        }
    }
}
