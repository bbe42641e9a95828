//! The words and the money of one input: items that are bought, or variables and an objective.

use rtst_binary::Direction;
use rtst_core::{Limit, Progress, Sense};
use rtst_io::Document;
use rtst_rs::Representatives;
use rtst_uncertainty::Factors;

use super::text;

/// The most rows that a list on a terminal has.
pub(super) const MOST_ROWS: usize = 30;

/// How to speak of one input. It is outside the promise of compatibility.
#[derive(Clone, Debug, Default)]
pub struct Wording {
    currency: Option<String>,
    /// Only a two-stage program has one.
    direction: Option<Direction>,
    has_contracts: bool,
    least_magnitude: f64,
}

impl Wording {
    /// The wording for `document`.
    pub fn of(document: &Document) -> Self {
        Self {
            currency: document.currency().map(text::printable),
            direction: document.program.as_ref().map(|program| program.parts().direction),
            has_contracts: !document.instance.buy_now().is_empty(),
            least_magnitude: document.instance.least_magnitude(),
        }
    }

    /// The state of a search, on one line.
    pub fn progress(&self, progress: Progress) -> String {
        let least = if self.is_program() { f64::NEG_INFINITY } else { 0.0 };
        let bound = progress.lower_bound.max(least).min(progress.value.unwrap_or(f64::MAX));
        let shown = |total: f64| text::amount(self.objective(total));
        match (progress.value, bound.is_finite()) {
            (None, false) => "no plan yet".into(),
            (None, true) => format!("no plan yet, bound {}", shown(bound)),
            (Some(value), false) => format!("best {} ({} now)", shown(value), progress.bought_now),
            (Some(value), true) => {
                let size = value.abs().max(self.least_magnitude).max(f64::MIN_POSITIVE);
                let (now, gap) = (progress.bought_now, text::gap((value - bound) / size));
                format!("best {} ({now} now), bound {}, gap {gap}", shown(value), shown(bound))
            }
        }
    }

    pub(super) fn is_program(&self) -> bool {
        self.direction.is_some()
    }

    pub(super) fn is_maximized(&self) -> bool {
        self.direction == Some(Direction::Maximize)
    }

    /// Turns a total of the instance into the user's objective, and back.
    pub fn objective(&self, total: f64) -> f64 {
        self.direction.unwrap_or_default().signed(total)
    }

    pub(super) fn pick<T>(&self, of_items: T, of_program: T) -> T {
        if self.is_program() { of_program } else { of_items }
    }

    pub(super) fn noun(&self) -> &'static str {
        self.pick("item", "variable")
    }

    pub(super) fn total(&self) -> &'static str {
        self.pick("total", "objective")
    }

    pub(super) fn prices(&self) -> &'static str {
        self.pick("prices", "values")
    }

    pub(super) fn at_usual(&self) -> &'static str {
        self.pick("At usual prices", "At usual values")
    }

    /// What to call the way that buys now only what is committed.
    pub(super) fn all_later(&self) -> &'static str {
        if self.has_contracts { "All else later" } else { "Everything later" }
    }

    /// An item's name, or else `item 3`.
    pub(super) fn name(&self, document: &Document, item: usize) -> String {
        let names = document.instance.names();
        names.map_or_else(
            || format!("{} {item}", self.noun()),
            |names| text::printable(&names[item]),
        )
    }

    /// What to call an item that is bought later. Where the bids of its group share one market, it is
    /// that market, since the bidder has no part in it.
    pub(super) fn later_name(&self, document: &Document, item: usize) -> String {
        let market = || {
            let (factors, table) = (document.instance.set_as::<Factors>()?, document.table()?);
            let market = factors.names()?.get(factors.exposure().of(item).first()?.0)?;
            (table.text(item, table.group_column()?) == market).then(|| text::printable(market))
        };
        // In an assignment it still matters which row is taken.
        let is_free = document.instance.problem_as::<Representatives>().is_some();
        is_free.then(market).flatten().unwrap_or_else(|| self.name(document, item))
    }

    /// The limit number `at` with its sense and amount, which its name may already end in.
    pub(super) fn limit(at: usize, limit: &Limit) -> String {
        let sense = match limit.row.sense {
            Sense::AtMost => "<=",
            Sense::AtLeast => ">=",
            Sense::Equal => "=",
        };
        let name = limit.name.clone().unwrap_or_else(|| format!("limits[{at}]"));
        let name = name.strip_suffix(&format!(" {sense} {}", limit.row.rhs)).unwrap_or(&name);
        format!("{} {sense} {}", text::printable(name), text::amount(limit.row.rhs))
    }

    pub(super) fn currency(&self) -> Option<&str> {
        self.currency.as_deref()
    }

    /// Amounts of money with no currency. Where there is one, cents have both their digits.
    pub(super) fn figures(&self, values: &[f64]) -> Vec<String> {
        let decimals = text::decimals(values);
        text::amounts_with(
            values,
            if decimals == 1 && self.currency.is_some() { 2 } else { decimals },
        )
    }

    /// The same with the currency: a sign before each, or a code after it.
    pub(super) fn monies(&self, values: &[f64]) -> Vec<String> {
        let marked = |figure: String| match self.currency() {
            None => figure,
            Some(code) if code.chars().all(char::is_alphabetic) => format!("{figure} {code}"),
            Some(sign) => match figure.strip_prefix('-') {
                Some(size) => format!("-{sign}{size}"),
                None => format!("{sign}{figure}"),
            },
        };
        self.figures(values).into_iter().map(marked).collect()
    }

    pub(super) fn money(&self, value: f64) -> String {
        self.monies(&[value]).concat()
    }

    /// `value` with as few decimals as `total` has.
    pub(super) fn money_beside(&self, value: f64, total: f64) -> String {
        self.money(if total.abs() >= 10_000.0 && value.abs() >= 10.0 {
            value.round()
        } else {
            value
        })
    }

    /// A `bound` on the instance's totals, which rounding does not make stronger.
    pub(super) fn bound(&self, bound: f64) -> String {
        let unit = 10_f64.powi(text::most_decimals(&[bound]) as i32);
        let is_plain = (1e-5..1e15).contains(&bound.abs());
        self.money(self.objective(if is_plain {
            (bound * unit + 1e-6).floor() / unit
        } else {
            bound
        }))
    }

    /// `items` with their `prices`. Of a long list, only the dearest are shown.
    pub(super) fn price_list(
        &self,
        name: impl Fn(usize) -> String,
        items: &[usize],
        prices: &[f64],
    ) -> String {
        let mut shown = items.to_vec();
        if shown.len() > MOST_ROWS {
            shown.sort_by(|&a, &b| prices[b].abs().total_cmp(&prices[a].abs()));
            shown.truncate(MOST_ROWS / 3);
        }
        let prices = self.monies(&Vec::from_iter(shown.iter().map(|&item| prices[item])));
        let row = |(&item, price)| vec![name(item), price];
        let mut list = text::columns("lr", &Vec::from_iter(shown.iter().zip(prices).map(row)));
        if items.len() > shown.len() {
            list += &format!(
                "  and {} smaller; -o FILE.csv lists them all\n",
                text::whole(items.len() - shown.len())
            );
        }
        list
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bound_is_rounded_down_by_no_more_than_its_last_digit() {
        let shown = [144.499_998_6, 144.5, 144.485_55].map(|bound| Wording::default().bound(bound));
        assert_eq!(shown, ["144.49", "144.5", "144.48"]);
    }
}
