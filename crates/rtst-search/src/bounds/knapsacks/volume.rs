//! Raising the Lagrangian bound by the volume algorithm (Barahona and Anbil, "The volume algorithm: producing
//! primal solutions with a subgradient method", 2000).
//!
//! Each step leaves the best multipliers along a running mean of the subgradients. The same mean of the
//! solutions tends to the relaxation's optimum, and tells what to branch on.

use rtst_core::Stop;

use super::assignment::Assignment;
use super::relaxation::{Relaxation, least_two};
use crate::bounds::start::Warm;
use crate::choice::Choice;

/// An ascent begins with twice the stride at which the last one ended, within these limits.
const FIRST_STRIDES: (f64, f64) = (0.01, 0.3);

/// The stride grows by the first factor after a gain that might have been greater, and shrinks by the second
/// after this many steps without any.
const STRIDING: (f64, f64, usize) = (1.15, 0.66, 6);

/// The least and the greatest weight of a new subgradient in the mean.
const WEIGHTS: (f64, f64) = (0.025, 0.1);

/// An ascent ends once this many steps have gained less than this part of what is left to its target.
const PATIENCE: (usize, f64) = (20, 1.0 / 3.0);

/// Where an ascent stands.
#[derive(Clone)]
pub(super) struct Multipliers {
    pub(super) values: Vec<f64>,
    /// The part of the way to the target that a step is sized to gain.
    pub(super) stride: f64,
}

impl Multipliers {
    /// Those that the duals of an LP's limits suggest, at prices between the `ends`.
    ///
    /// The LP's bound holds for any multiplier between a group's best option and its second best. Away from
    /// both, the knapsacks have the fewest ties.
    pub(super) fn from_duals(
        assignment: &Assignment,
        duals: &[(usize, f64)],
        ends: [f64; 2],
    ) -> Self {
        let Assignment { presolved, groups, waiting, sides, .. } = assignment;
        let (mut costs, mut prices) = (presolved.quotes.clone(), vec![0.0; presolved.limits.len()]);
        for &(limit, dual) in duals {
            prices[limit] = -dual;
            presolved.limits[limit].terms.iter().for_each(|&(item, a)| costs[item] -= dual * a);
        }
        let between = |(members, waits): (&Vec<usize>, [f64; 2])| {
            let bids = members.iter().filter(|&&item| presolved.choices[item] != Choice::NotNow);
            let options = bids.map(|&item| costs[item]).chain([waits[0].midpoint(waits[1])]);
            let [best, second] = least_two(options);
            // No plan of interest pays much more than the best, so a dearer option is as good as none.
            best + 0.5 * (second - best).min(presolved.ceiling - presolved.least)
        };
        let tolls = sides.iter().map(|side| (side.origin.1 * prices[side.origin.0]).max(0.0));
        let values = groups.iter().zip(waiting.tangents(ends)).map(between).chain(tolls).collect();
        Self { values, stride: FIRST_STRIDES.0 }
    }
}

impl Warm for Multipliers {
    fn bytes(&self) -> usize {
        size_of_val(&self.values[..])
    }
}

/// When an ascent ends.
#[derive(Clone, Copy)]
pub(super) struct Aim {
    pub(super) target: f64,
    /// A difference in cost that is too small to matter.
    pub(super) precision: f64,
    pub(super) steps: usize,
}

/// Improves `best`, and leaves `relaxation` solved there. It returns the bound, and each item's mean share now.
pub(super) fn ascend(
    relaxation: &mut Relaxation,
    best: &mut Multipliers,
    Aim { target, precision, steps }: Aim,
) -> Result<(f64, Vec<f64>), Stop> {
    let assignment = relaxation.assignment;
    let (scales, sides) = (&assignment.scales, assignment.groups.len()..assignment.scales.len());
    let moving = Vec::from_iter(relaxation.open.iter().copied().chain(sides.clone()));
    let product =
        |a: &[f64], b: &[f64]| moving.iter().map(|&at| scales[at] * a[at] * b[at]).sum::<f64>();
    // With more slack than this, the error in a value would hide what a step gains.
    let slack = 0.5 * precision;
    let mut bound = relaxation.solve(&best.values, slack);
    let (mut direction, mut shares) = (relaxation.subgradient.clone(), relaxation.now.clone());
    let (mut trial, mut failures, mut before) = (best.values.clone(), 0, f64::NEG_INFINITY);
    let mut stride = (2.0 * best.stride).clamp(FIRST_STRIDES.0, FIRST_STRIDES.1);
    for step in 1..steps {
        assignment.presolved.job.context.check()?;
        // A side with room to spare pulls its multiplier no lower than zero.
        let mut pull = direction.clone();
        sides
            .clone()
            .filter(|&at| best.values[at] <= 0.0)
            .for_each(|at| pull[at] = pull[at].max(0.0));
        // It aims a little beyond the target, which it would otherwise only approach.
        let length = stride * (target - bound + 5.0 * precision) / product(&pull, &pull);
        if bound >= target || !length.is_finite() {
            break;
        }
        moving.iter().for_each(|&at| trial[at] = best.values[at] + length * scales[at] * pull[at]);
        trial[sides.clone()].iter_mut().for_each(|toll| *toll = toll.max(0.0));
        let value = relaxation.solve(&trial, slack);
        let new = &relaxation.subgradient;
        // The new subgradient gets the weight that makes the mean shortest, within limits.
        let (old, both) = (product(&direction, &direction), product(&direction, new));
        let weight = (old - both) / (old - 2.0 * both + product(new, new));
        let weight = weight.min(WEIGHTS.1).max(WEIGHTS.0).max(1.0 / (step + 1) as f64);
        if value > bound {
            (bound, failures) = (value, 0);
            best.values.copy_from_slice(&trial);
            stride =
                if product(&pull, new) >= 0.0 { (STRIDING.0 * stride).min(2.0) } else { stride };
        } else {
            failures += 1;
            stride *= if failures % STRIDING.2 == 0 { STRIDING.1 } else { 1.0 };
        }
        moving.iter().for_each(|&at| direction[at] += weight * (new[at] - direction[at]));
        for entry in relaxation.entries() {
            shares[entry.item] += weight * (f64::from(entry.is_taken) - shares[entry.item]);
        }
        if step % PATIENCE.0 == 0 {
            if bound - before < PATIENCE.1 * (target - bound) {
                break;
            }
            before = bound;
        }
    }
    best.stride = stride;
    Ok((bound.max(relaxation.solve(&best.values, slack)), shares))
}
