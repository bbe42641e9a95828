//! An ellipsoid in an LP, by tangents to one axis at a time.
//!
//! ‖a‖ ≤ t holds where Σ rⱼ ≤ t and aⱼ² ≤ rⱼ t. The tangents rⱼ ≥ 2γ aⱼ − γ² t to those small cones combine
//! freely, so a few for each axis do what would take exponentially many for the whole cone (Vielma, Dunning,
//! Huchette and Lubin, "Extended formulations in mixed integer conic quadratic programming", 2017). The duals
//! of the axes' rows are a point of the unit ball. Unlike [`cones`](crate::bounds::cones), this takes limits.

use rtst_core::{Halt, Scenario, dot, tolerance};
use rtst_uncertainty::Ellipsoid;

use super::adversary::{Adversary, Point, Reading, amounts, exposed};
use crate::bounds::bound::Share;
use crate::bounds::cones::axes::Axes;
use crate::bounds::start::Warm;
use crate::bounds::valuation::Valuation;
use crate::lp::builder::Builder;
use crate::lp::names::{Basis, Role, Term};
use crate::lp::rows::Pair;
use crate::lp::solved::Solved;
use crate::presolve::Presolved;
use crate::region::PriceBox;

/// The most that a factor's lift may be, against the total of all weights.
const HIGHEST_LIFT: f64 = 1e3;

pub(crate) struct Tangents<'a> {
    presolved: &'a Presolved<'a>,
    axes: Axes<'a>,
    base: Vec<f64>,
}

#[derive(Clone, Default)]
pub(crate) struct Touching {
    /// Each tangent's axis, its γ and its number, by axis.
    tangents: Vec<(usize, f64, usize)>,
    count: usize,
    /// The last LP's point of the unit ball, and its lifts.
    direction: Vec<f64>,
    lifts: Vec<(usize, f64)>,
}

impl Warm for Touching {
    fn bytes(&self) -> usize {
        size_of_val(&self.tangents[..]) + size_of_val(&self.direction[..])
    }
}

impl<'a> Tangents<'a> {
    pub(crate) fn new(presolved: &'a Presolved<'a>, set: &'a Ellipsoid) -> Self {
        let axes = Axes::new(presolved, set);
        Self { presolved, base: presolved.costs(&axes.nominal), axes }
    }

    /// The point's vector along the axes, and the length that the LP has charged for it.
    fn vector(&self, Point { lp, shares, .. }: Point) -> (Vec<f64>, f64) {
        let mut amounts = amounts(self.presolved, shares);
        lp.values(Role::Lift).for_each(|(factor, lift)| amounts[factor] += lift);
        let charged = lp.values(Role::Worst).map(|(_, length)| length).sum::<f64>();
        (self.axes.along(&amounts), charged * self.presolved.unit)
    }
}

impl Adversary for Tangents<'_> {
    type Memory = Touching;

    const IS_LINEAR: bool = true;

    fn cold(&self) -> Touching {
        Touching::default()
    }

    fn guess(&self) -> &[f64] {
        &self.base
    }

    fn base(&self, item: usize) -> f64 {
        self.base[item]
    }

    fn write(&self, lp: &mut Builder, pairs: &[Pair], _: &PriceBox, memory: &Touching) {
        let (axes, unit, mut terms) =
            (&self.axes, self.presolved.unit, exposed(self.presolved, pairs));
        let weight: f64 = terms.iter().map(|term| term.2.abs()).sum();
        let mut most = terms.iter().map(|term| term.2.abs() * axes.reach[term.0]).sum::<f64>();
        for factor in
            (0..axes.nominal.len()).filter(|&f| axes.is_cut && axes.nominal[f] < axes.reach[f])
        {
            let lift = lp.column(
                (Role::Lift, factor),
                axes.nominal[factor] / unit,
                (0.0, HIGHEST_LIFT * weight),
            );
            terms.push((factor, lift, 1.0));
            most += weight * axes.reach[factor];
        }
        terms.sort_by_key(|term| term.0);
        let most = 2.0 * most / unit + 1.0;
        let length = lp.column((Role::Worst, 0), 1.0, (0.0, most));
        let mut squares: Vec<(Term, f64)> = vec![(length, -1.0)];
        for same in memory.tangents.chunk_by(|a, b| a.0 == b.0) {
            let axis = same[0].0;
            let along = lp.column((Role::Axis, axis), 0.0, (-most, most));
            let own = axis.checked_sub(axes.columns.len());
            let from = own.map_or(0, |factor| terms.partition_point(|term| term.0 < factor));
            let entries =
                terms[from..].iter().take_while(|term| own.is_none_or(|factor| term.0 == factor));
            let entries =
                entries.map(|&(f, term, weight)| (term, weight * axes.entry(f, axis) / unit));
            lp.row((Role::Along, axis), entries.chain([(along, -1.0)]), (0.0, 0.0));
            let square = lp.column((Role::Square, axis), 0.0, (0.0, most));
            squares.push((square, 1.0));
            for &(_, slope, number) in same {
                let tangent = [(along, 2.0 * slope), (length, -slope * slope), (square, -1.0)];
                lp.row((Role::Tangent, number), tangent, (f64::NEG_INFINITY, 0.0));
            }
        }
        lp.row((Role::Scenario, 0), squares, (f64::NEG_INFINITY, 0.0));
    }

    fn object(&self, point: Point, slack: f64, memory: &mut Touching) -> Result<bool, Halt> {
        let (vector, charged) = self.vector(point);
        let length = dot(&vector, &vector).sqrt();
        if length - charged <= 0.5 * slack {
            return Ok(false);
        }
        // At the true length, an axis's nearest tangent falls short by the square of their distance.
        let shortfall = |(axis, along): (usize, &f64)| {
            let from = memory.tangents.partition_point(|tangent| tangent.0 < axis);
            let known = memory.tangents[from..].iter().take_while(|tangent| tangent.0 == axis);
            let slope = along / length;
            (known.map(|t| (t.1 - slope).powi(2)).fold(slope * slope, f64::min), axis, slope)
        };
        let mut wanted: Vec<_> = vector.iter().enumerate().map(shortfall).collect();
        let largest = wanted.iter().fold(0.0, |most: f64, wanted| most.max(wanted.0));
        wanted.retain(|wanted| wanted.0 > (1e-2 * largest).max(1e-3 * tolerance::EVALUATION));
        memory
            .tangents
            .extend(wanted.iter().zip(memory.count..).map(|(w, number)| (w.1, w.2, number)));
        memory.count += wanted.len();
        memory.tangents.sort_by_key(|tangent| tangent.0);
        Ok(!wanted.is_empty())
    }

    fn read(&self, lp: &Solved, _: &PriceBox, memory: &mut Touching) -> Option<Reading> {
        let mut direction = vec![0.0; self.axes.count()];
        lp.duals(Role::Along)
            .for_each(|(axis, dual)| direction[axis] = -dual / self.presolved.unit);
        memory.direction = self.axes.inside(direction);
        memory.lifts = lp.values(Role::Lift).collect();
        let later = self.presolved.costs(&self.axes.values(&memory.direction));
        Some(Valuation::of(self.presolved, later).into())
    }

    fn shortfall(&self, point: Point) -> f64 {
        let (vector, charged) = self.vector(point);
        dot(&vector, &vector).sqrt() - charged
    }

    fn thin(&self, basis: &Basis, memory: &mut Touching) {
        memory.tangents.retain(|tangent| basis.holds((Role::Tangent, tangent.2)));
    }

    fn proof(&self, _: &[Share], memory: &Touching) -> Result<(Scenario, Vec<f64>), Halt> {
        Ok(self.axes.proof(&memory.direction, &memory.lifts))
    }
}
