//! Choosing exactly p of n items. The oracle is a quickselect, in O(n).

use std::any::Any;

use rtst_core::model::{Model, Var};
use rtst_core::{
    Context, Error, Estimate, Halt, Instance, Invalid, Plan, Problem, Row, Sense, Structure, check,
    tolerance,
};
use rtst_search::fast::FastPath;

/// Exactly `p` of the items.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Selection {
    items: usize,
    p: usize,
}

impl Selection {
    /// The choice of `p` out of `items`. It has no solution if there are too few.
    pub fn new(items: usize, p: usize) -> Result<Self, Invalid> {
        check::size("items", items, check::MAX_ITEMS)?;
        Ok(Self { items, p })
    }

    /// How many items are chosen.
    pub fn p(&self) -> usize {
        self.p
    }
}

impl Problem for Selection {
    fn items(&self) -> usize {
        self.items
    }

    fn is_solution(&self, items: &[usize]) -> bool {
        items.len() == self.p
    }

    fn cheapest(
        &self,
        costs: &[f64],
        forced: &[usize],
        _: &Context,
    ) -> Result<Option<Vec<usize>>, Halt> {
        Ok(self.estimate(costs, forced, 0.0).map(|estimate| estimate.items))
    }

    fn takes_negative_costs(&self) -> bool {
        true
    }

    fn describe(&self, model: &mut Model, chosen: &[Var]) {
        for row in self.rows() {
            model.add_row(&row, chosen);
        }
    }

    fn is_integral(&self) -> bool {
        true
    }

    fn is_mixture(&self, shares: &[f64]) -> bool {
        // Whole shares are counted apart, so that they add no rounding error to the others.
        let whole = shares.iter().filter(|&&share| share == 1.0).count();
        let rest: f64 = shares.iter().filter(|&&share| share != 1.0).sum();
        let missing = self.p as f64 - whole as f64;
        (rest - missing).abs() <= tolerance::FEASIBILITY * missing
    }

    fn why_infeasible(&self) -> String {
        format!("{} items are to be selected, but there are only {}", self.p, self.items)
    }

    fn structure(&self) -> Option<&dyn Structure> {
        Some(self)
    }
}

impl Structure for Selection {
    fn rows(&self) -> Vec<Row> {
        vec![Row::count(0..self.items, Sense::Equal, self.p as f64)]
    }

    fn estimate(&self, costs: &[f64], forced: &[usize], _: f64) -> Option<Estimate> {
        if forced.len() > self.p || self.p > self.items {
            return None;
        }
        let mut reduced_costs = costs.to_vec();
        for &item in forced {
            reduced_costs[item] = f64::NEG_INFINITY;
        }
        let (last_in, first_out, mut ties) = threshold(reduced_costs.clone(), self.p);
        if last_in == f64::INFINITY {
            return None;
        }
        let mut items = Vec::with_capacity(self.p);
        for (item, key) in reduced_costs.iter_mut().enumerate() {
            if *key < last_in || (*key == last_in && ties > 0) {
                ties -= usize::from(*key == last_in);
                items.push(item);
                *key = first_out - *key;
            } else {
                *key -= last_in;
            }
        }
        Some(Estimate::new(items, reduced_costs))
    }

    fn evaluate(&self, of: &Instance, now: &[usize], with: &Context) -> Result<Option<Plan>, Halt> {
        crate::evaluate(of, now, with)
    }

    fn fast_path(&self) -> Option<&'static dyn Any> {
        static MATROID: FastPath =
            FastPath::Matroid(|problem| Some((problem as &dyn Any).downcast_ref::<Selection>()?));
        Some(&MATROID)
    }

    fn restricted(&self, kept: &[usize]) -> Box<dyn Problem> {
        Box::new(Self { items: kept.len(), p: self.p })
    }
}

/// The greatest of the `count` least keys, the next key, and how many of the least equal the former.
fn threshold(mut keys: Vec<f64>, count: usize) -> (f64, f64, usize) {
    let first_out = match count < keys.len() {
        true => *keys.select_nth_unstable_by(count, f64::total_cmp).1,
        false => f64::INFINITY,
    };
    let last_in = keys[..count].iter().copied().fold(f64::NEG_INFINITY, f64::max);
    (last_in, first_out, keys[..count].iter().filter(|&&key| key == last_in).count())
}

pub(crate) fn selection_of(instance: &Instance) -> Result<&Selection, Error> {
    instance.problem_as().ok_or_else(|| Error::Unsupported("the problem is not a selection".into()))
}
