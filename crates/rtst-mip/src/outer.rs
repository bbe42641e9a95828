//! Cone programs with integers, by outer approximation.
//!
//! CBC solves a linear relaxation, which gives a bound and whole values. Clarabel finds the best
//! point with those values, and the tangents there tighten the relaxation, until the two meet.
//!
//! Each cone is first split, as Vielma, Dunning, Huchette and Lubin do: ‖a‖ ≤ t holds if
//! aᵢ² ≤ rᵢ t and Σ rᵢ ≤ t. A few tangents to each small cone do the work of very many to the large.

use std::collections::HashSet;
use std::sync::Arc;

use rtst_core::{Answer, Context, Error, Termination, tolerance};

use crate::program::{Line, Program};
use crate::{cbc, conic};

/// Tangents whose slopes differ by less than this are the same to a solver.
const SLOPE_STEP: f64 = 1.0 / (1 << 20) as f64;

/// Solves `program`, which has integers and cones, to the relative `gap`.
pub(crate) fn solve(program: &Program, gap: f64, context: &Context) -> Result<Answer, Error> {
    let mut continuous = Program { integers: Vec::new(), ..program.clone() };
    let root = conic::solve(&Arc::new(continuous.clone()), context)?;
    let Some(relaxed) = &root.values else { return Ok(root) };
    let mut outer = Relaxation::new(program);
    outer.touch(relaxed);
    let gap = gap.max(tolerance::LEAST_GAP);
    let (mut best, mut value, mut bound) = (None, f64::INFINITY, root.bound);
    loop {
        let linear = cbc::solve(&Arc::new(outer.linear.clone()), gap / 2.0, context)?;
        bound = bound.max(linear.bound);
        let proposal = match (linear.termination, linear.values) {
            (Termination::Optimal, Some(proposal)) => proposal,
            (Termination::Infeasible, _) if best.is_none() => {
                return Ok(Answer::new(Termination::Infeasible));
            }
            (Termination::Stopped(_), _) => {
                return Ok(program.answer(linear.termination, best, bound));
            }
            _ => return Err(Error::Numerical("the tangents do not describe the cones".into())),
        };
        for &column in &program.integers {
            continuous.lower[column] = proposal[column];
            continuous.upper[column] = proposal[column];
        }
        let mut is_tighter = outer.touch(&proposal);
        if let Some(point) = conic::solve(&Arc::new(continuous.clone()), context)?.values {
            is_tighter |= outer.touch(&point);
            if program.value(&point) < value {
                (value, best) = (program.value(&point), Some(point));
            }
        }
        let is_closed = best.is_some() && value - bound <= gap * value.abs();
        if is_closed || (!is_tighter && context.check().is_ok()) {
            let stalled = || Error::Numerical("no whole point within the cones was found".into());
            return Ok(program.answer(
                Termination::Optimal,
                Some(best.ok_or_else(stalled)?),
                bound,
            ));
        }
    }
}

/// The program with tangents in place of its cones.
struct Relaxation<'a> {
    cones: &'a [Vec<usize>],
    linear: Program,
    /// The column of each cone's first rᵢ.
    parts: Vec<usize>,
    /// The rᵢ and the slope of each tangent.
    tangents: HashSet<(usize, i64)>,
}

impl<'a> Relaxation<'a> {
    fn new(program: &'a Program) -> Self {
        let mut linear = Program { cones: Vec::new(), ..program.clone() };
        let mut parts = Vec::new();
        for cone in &program.cones {
            let (first, end) = (linear.costs.len(), linear.costs.len() + cone.len() - 1);
            parts.push(first);
            linear.costs.resize(end, 0.0);
            linear.lower.resize(end, 0.0);
            linear.upper.resize(end, f64::INFINITY);
            let terms = (first..end).map(|part| (part, -1.0)).chain([(cone[0], 1.0)]);
            linear.rows.push(Line::new(terms.collect(), 0.0, f64::INFINITY));
        }
        let mut relaxation =
            Self { cones: &program.cones, linear, parts, tangents: HashSet::new() };
        for (at, cone) in program.cones.iter().enumerate() {
            let even = ((cone.len() - 1) as f64).sqrt().recip();
            for slope in [1.0, -1.0, even, -even] {
                relaxation.add_tangents(at, |_| slope);
            }
        }
        relaxation
    }

    /// Adds the tangents in the direction of `point`, and says whether any is new.
    fn touch(&mut self, point: &[f64]) -> bool {
        let before = self.tangents.len();
        for (at, cone) in self.cones.iter().enumerate() {
            let norm = cone[1..].iter().map(|&axis| point[axis].powi(2)).sum::<f64>().sqrt();
            if norm > 0.0 {
                self.add_tangents(at, |axis| point[axis] / norm);
            }
        }
        self.tangents.len() > before
    }

    /// Adds rᵢ ≥ 2 s aᵢ − s² t for each axis of a cone, with s its `slope`.
    fn add_tangents(&mut self, at: usize, slope: impl Fn(usize) -> f64) {
        let cone = &self.cones[at];
        for (part, &axis) in (self.parts[at]..).zip(&cone[1..]) {
            let steps = (slope(axis) / SLOPE_STEP).round();
            let slope = steps * SLOPE_STEP;
            // A flatter tangent adds less than a solver's tolerance to rᵢ ≥ 0.
            if slope * slope > tolerance::FEASIBILITY && self.tangents.insert((part, steps as i64))
            {
                let terms = vec![(part, 1.0), (axis, -2.0 * slope), (cone[0], slope * slope)];
                self.linear.rows.push(Line::new(terms, 0.0, f64::INFINITY));
            }
        }
    }
}
