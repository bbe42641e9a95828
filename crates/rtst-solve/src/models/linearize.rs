//! An ellipsoid with the 1-norm in place of the 2-norm (Theorems 10 and 11).
//!
//! For a matrix A of m columns, ‖Aᵀy‖₂ ≤ ‖Aᵀy‖₁ ≤ √m ‖Aᵀy‖₂. The paper prints √n for √m.

use ndarray::{ArrayView1, Axis};
use rtst_core::{Context, Error, Halt, Instance, Outcome, cost_of, dot};
use rtst_search::Run;
use rtst_uncertainty::Ellipsoid;

use super::formulation::{Domain, Formulation, at_own_scale, values_of};

/// The optimal first stage of the linear model (20), within √m of the optimum for m axes.
///
/// If no column of the matrix has both signs, the model is one deterministic solve (Theorem 11).
/// Otherwise it is a MIP, and the problem's polytope must be integral. There is no promise for an
/// ellipsoid that is cut off at zero.
pub fn linearize(instance: &Instance, context: &Context) -> Result<Outcome, Error> {
    let linear = Linear::of(instance)?;
    Run::approximate(instance, rtst_search::evaluate, context, |run, opening| {
        let (bound, first_stage) = if linear.mixed.is_empty() {
            let purchase = run.purchase(&linear.costs)?;
            (purchase.total(), purchase.first_stage)
        } else {
            linear.solve(run, opening.ceiling)?
        };
        run.raise(linear.worth() * bound);
        Ok((run.plan_for(&first_stage)?, linear.factor))
    })
}

/// An ellipsoid whose linear model is one deterministic solve, or a MIP that is exact.
pub fn linear_ellipsoid(instance: &Instance) -> Result<(), Error> {
    Linear::of(instance).map(drop)
}

/// nominal·y + ‖Aᵀy‖₁, as costs·y + Σ |column·y| over the columns that have both signs.
struct Linear<'a> {
    costs: Vec<f64>,
    mixed: Vec<ArrayView1<'a, f64>>,
    factor: Option<f64>,
}

impl<'a> Linear<'a> {
    fn of(instance: &'a Instance) -> Result<Self, Error> {
        crate::conditions::no_factors(instance)?;
        let other = || Error::Unsupported("it needs an ellipsoid".into());
        let set = instance.set_as::<Ellipsoid>().ok_or_else(other)?;
        let (mut costs, mut mixed) = (set.nominal().to_vec(), Vec::new());
        let radii = set.radii().unwrap_or_default();
        costs.iter_mut().zip(radii).for_each(|(cost, radius)| *cost += radius);
        let mut axes = radii.iter().filter(|&&radius| radius > 0.0).count();
        for column in (0..set.matrix().ncols()).map(|at| set.matrix().index_axis_move(Axis(1), at))
        {
            let (rises, falls) = (column.iter().any(|&a| a > 0.0), column.iter().any(|&a| a < 0.0));
            axes += usize::from(rises || falls);
            if rises && falls {
                mixed.push(column);
            } else {
                costs.iter_mut().zip(column).for_each(|(cost, entry)| *cost += entry.abs());
            }
        }
        if !mixed.is_empty() && !instance.problem().is_integral() {
            let cause = "a matrix with both signs needs a problem whose linear model is exact";
            return Err(Error::Unsupported(cause.into()));
        }
        if !mixed.is_empty() {
            crate::conditions::modest_model(instance)?;
        }
        let factor = (!set.is_cut_at_zero()).then(|| (axes.max(1) as f64).sqrt());
        Ok(Self { costs, mixed, factor })
    }

    /// The part of the linear optimum that the true optimum is sure to reach.
    fn worth(&self) -> f64 {
        self.factor.map_or(0.0, f64::recip)
    }

    /// A bound on the optimum of the MIP (20), and its first stage.
    fn solve(&self, run: &mut Run, ceiling: f64) -> Result<(f64, Vec<usize>), Halt> {
        let instance = run.instance;
        let (_, solved) = at_own_scale(ceiling, |unit| {
            let mut formulation = Formulation::new(instance, Domain::Whole, unit);
            let later = formulation.completion(Domain::Parts);
            let model = &mut formulation.model;
            for (&share, cost) in later.iter().zip(&self.costs) {
                model.column_mut(share).cost = cost / unit;
            }
            for column in &self.mixed {
                let [above, below] = [(); 2].map(|()| model.continuous(1.0, 0.0, f64::INFINITY));
                let exposure = later.iter().zip(column).map(|(&share, a)| (share, a / unit));
                model.constrain(exposure.chain([(above, -1.0), (below, 1.0)]), 0.0, 0.0);
            }
            Ok(formulation.solve(run, self.worth())?.map(|solved| {
                let cost_now = cost_of(&solved.first_stage, instance.first_stage_costs());
                (cost_now + self.cost(&values_of(&later, &solved.values)), solved)
            }))
        })?;
        Ok((solved.bound, solved.first_stage))
    }

    fn cost(&self, shares: &[f64]) -> f64 {
        let exposures = self.mixed.iter().map(|column| column.dot(&ArrayView1::from(shares)).abs());
        dot(&self.costs, shares) + exposures.sum::<f64>()
    }
}
