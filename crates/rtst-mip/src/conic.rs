//! Second-order cone programs, with duals, by Clarabel's interior-point method.

use std::sync::Arc;

use clarabel::algebra::CscMatrix;
use clarabel::solver::SupportedConeT::{self, NonnegativeConeT, SecondOrderConeT, ZeroConeT};
use clarabel::solver::{DefaultInfo, DefaultSettings, DefaultSolver, IPSolver, SolverStatus};
use rtst_core::{Answer, Context, Error, Termination};

use crate::program::{Program, factor_into};
use crate::watch::{self, Watch};

/// The range for the largest cost. Clarabel's gap is absolute for values below 1.
const COST_SIZES: (f64, f64) = (4.0, 1024.0);

/// What is tried in turn: the tolerance, the longest step, and whether Clarabel scales by itself.
const ATTEMPTS: [(f64, f64, bool); 3] = [(1e-9, 0.99, true), (1e-9, 0.9, false), (1e-8, 0.8, true)];

/// Solves `program` with its integers relaxed.
///
/// If no attempt reaches its tolerance, a point that is almost optimal comes back with no bound.
pub(crate) fn solve(program: &Arc<Program>, context: &Context) -> Result<Answer, Error> {
    watch::run(program, context, |program, watch| {
        let form = StandardForm::new(program);
        let mut result = Err(Error::Numerical("Clarabel did not converge".into()));
        for attempt in ATTEMPTS {
            let solver = form.solve(attempt, watch)?;
            match solver.solution.status {
                SolverStatus::Solved => return Ok(form.answer(program, &solver)),
                SolverStatus::AlmostSolved if result.is_err() => {
                    result = Ok(form.answer(program, &solver));
                }
                SolverStatus::PrimalInfeasible => return Ok(Answer::new(Termination::Infeasible)),
                SolverStatus::DualInfeasible => return Ok(crate::no_optimum(program)),
                SolverStatus::CallbackTerminated => break,
                _ => {}
            }
        }
        result
    })
}

/// Minimize costs·x, where limits − matrix·x lies in the cones.
struct StandardForm {
    /// `scale` times those of the program.
    costs: Vec<f64>,
    scale: f64,
    matrix: CscMatrix<f64>,
    limits: Vec<f64>,
    cones: Vec<SupportedConeT<f64>>,
    /// The place of each side of a program's row, with that row and the sign it has there.
    sides: Vec<(usize, usize, f64)>,
}

impl StandardForm {
    fn new(program: &Program) -> Self {
        let (mut places, mut columns, mut entries) = (Vec::new(), Vec::new(), Vec::new());
        let (mut limits, mut sides) = (Vec::new(), Vec::new());
        let mut push = |terms: &[(usize, f64)], sign: f64, limit: f64| {
            for &(column, a) in terms {
                places.push(limits.len());
                columns.push(column);
                entries.push(sign * a);
            }
            limits.push(sign * limit);
            limits.len() - 1
        };
        let mut counts = [0, 0];
        for (count, equations) in counts.iter_mut().zip([true, false]) {
            let finite_sides = |lower: f64, upper: f64| {
                let wanted = if (lower == upper) != equations { 0 } else { 2 - equations as usize };
                [(1.0, upper), (-1.0, lower)].into_iter().take(wanted).filter(|s| s.1.is_finite())
            };
            for (at, row) in program.rows.iter().enumerate().filter(|(_, r)| !r.terms.is_empty()) {
                for (sign, limit) in finite_sides(row.lower, row.upper) {
                    sides.push((push(&row.terms, sign, limit), at, sign));
                    *count += 1;
                }
            }
            for column in 0..program.costs.len() {
                for (sign, limit) in finite_sides(program.lower[column], program.upper[column]) {
                    push(&[(column, 1.0)], sign, limit);
                    *count += 1;
                }
            }
        }
        let mut cones = vec![ZeroConeT(counts[0]), NonnegativeConeT(counts[1])];
        for cone in &program.cones {
            for &column in cone {
                push(&[(column, 1.0)], -1.0, 0.0);
            }
            cones.push(SecondOrderConeT(cone.len()));
        }
        let wanted = factor_into(COST_SIZES, program.costs.iter().map(|cost| cost / program.scale));
        let scale = wanted / program.scale;
        let costs: Vec<f64> = program.costs.iter().map(|cost| cost * scale).collect();
        let matrix =
            CscMatrix::new_from_triplets(limits.len(), costs.len(), places, columns, entries);
        Self { costs, scale, matrix, limits, cones, sides }
    }

    fn solve(
        &self,
        (tolerance, step, equilibrate): (f64, f64, bool),
        watch: &Arc<Watch>,
    ) -> Result<DefaultSolver<f64>, Error> {
        let settings = DefaultSettings {
            verbose: false,
            tol_gap_abs: tolerance,
            tol_gap_rel: tolerance,
            tol_feas: tolerance,
            max_step_fraction: step,
            equilibrate_enable: equilibrate,
            ..DefaultSettings::default()
        };
        let no_squares = CscMatrix::zeros((self.costs.len(), self.costs.len()));
        let Self { costs, matrix, limits, cones, .. } = self;
        let mut solver = DefaultSolver::new(&no_squares, costs, matrix, limits, cones, settings)
            .map_err(|error| Error::Numerical(format!("Clarabel refuses the model: {error}")))?;
        let watch = Arc::clone(watch);
        solver.set_termination_callback(move |_: &DefaultInfo<f64>| watch.stop().is_some());
        solver.solve();
        Ok(solver)
    }

    fn answer(&self, program: &Program, solver: &DefaultSolver<f64>) -> Answer {
        let solution = &solver.solution;
        let bound = match solution.status {
            SolverStatus::Solved => solution.obj_val_dual / self.scale,
            _ => f64::NEG_INFINITY,
        };
        let point = program.clamped(&solution.x);
        let mut answer = program.answer(Termination::Optimal, Some(point), bound);
        answer.duals = vec![0.0; program.rows.len()];
        // With no objective there is no scale against which the duals' noise is small.
        if self.costs.iter().any(|&cost| cost != 0.0) {
            for &(place, row, sign) in &self.sides {
                answer.duals[row] -= sign * solution.z[place] / self.scale;
            }
        }
        answer
    }
}
