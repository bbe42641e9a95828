//! A zero-sum matrix game that grows, and is solved again from its last basis.

use rtst_core::simplex::{Lp, Place, Simplex};
use rtst_core::{Context, Stop};

/// One player mixes the rows to make the payoff small, the other the columns to make it large.
#[derive(Clone, Debug, Default)]
pub struct Game {
    rows: Vec<(Vec<f64>, Place)>,
    /// The places of the columns' weights.
    columns: Vec<Place>,
    is_warm: bool,
}

/// Both players' best mixtures. Each is a true mixture, however the solve went.
#[derive(Clone, Debug)]
pub struct Equilibrium {
    /// The rows' weights.
    pub rows: Vec<f64>,
    /// The columns' weights.
    pub columns: Vec<f64>,
    /// The payoff that no column exceeds against the mixed rows.
    pub value: f64,
}

impl Game {
    /// A game with `columns` columns and no row.
    pub fn new(columns: usize) -> Self {
        Self { rows: Vec::new(), columns: vec![Place::Lower; columns], is_warm: false }
    }

    /// Adds a row with its payoff against each column.
    pub fn add_row(&mut self, payoffs: Vec<f64>) {
        self.rows.push((payoffs, Place::Basic));
    }

    /// Adds a column with its payoff against each row.
    pub fn add_column(&mut self, payoffs: impl IntoIterator<Item = f64>) {
        self.rows.iter_mut().zip(payoffs).for_each(|((row, _), payoff)| row.push(payoff));
        self.columns.push(Place::Lower);
    }

    /// Drops the rows for which `keep` is false.
    pub fn retain_rows(&mut self, keep: &[bool]) {
        let mut keep = keep.iter();
        self.rows.retain(|_| keep.next() == Some(&true));
    }

    /// Solves the game, which has a row and a column, to about 1e-11 of the size of `typical`, a
    /// payoff near its value.
    pub fn solve(&mut self, typical: f64, context: &Context) -> Result<Equilibrium, Stop> {
        let unit = (0.1 * typical.abs()).max(f64::MIN_POSITIVE.sqrt());
        let scaled = |payoff: &f64| (payoff - typical) / unit;
        let payoffs = self.rows.iter().flat_map(|(row, _)| row).map(scaled);
        let (least, most) = payoffs.fold((0.0_f64, 0.0_f64), |(a, b), p| (a.min(p), b.max(p)));

        let mut lp = Lp::default();
        for &place in &self.columns {
            lp.column(0.0, 0.0, 2.0, place);
        }
        let place = if self.is_warm { Place::Basic } else { Place::Upper };
        let value = lp.column(-1.0, least - 1.0, most + 1.0, place);
        for (row, place) in &self.rows {
            let terms = row.iter().map(|payoff| -scaled(payoff)).enumerate().chain([(value, 1.0)]);
            lp.row(terms, (f64::NEG_INFINITY, 0.0), *place);
        }
        let place = if self.is_warm { Place::Lower } else { Place::Basic };
        lp.row((0..value).map(|column| (column, 1.0)), (1.0, 1.0), place);
        let mut simplex = Simplex::new(lp);
        simplex.solve(f64::INFINITY, usize::MAX, context)?;

        self.is_warm = true;
        self.columns = (0..value).map(|column| simplex.column_place(column)).collect();
        self.rows.iter_mut().enumerate().for_each(|(at, row)| row.1 = simplex.row_place(at));
        let rows = mixture((0..self.rows.len()).map(|row| -simplex.dual(row)));
        let mut mixed = vec![0.0; value];
        for ((row, _), &weight) in self.rows.iter().zip(&rows).filter(|(_, weight)| **weight > 0.0)
        {
            mixed.iter_mut().zip(row).for_each(|(sum, payoff)| *sum += weight * payoff);
        }
        let columns = mixture((0..value).map(|column| simplex.value(column)));
        Ok(Equilibrium { rows, columns, value: mixed.into_iter().fold(f64::MIN, f64::max) })
    }
}

/// The weights with none negative and a sum of 1.
fn mixture(weights: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut weights: Vec<f64> = weights.map(|weight| weight.max(0.0)).collect();
    let (total, count) = (weights.iter().sum::<f64>(), weights.len() as f64);
    weights
        .iter_mut()
        .for_each(|w| *w = if total.is_normal() { *w / total } else { count.recip() });
    weights
}
