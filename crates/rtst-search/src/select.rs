//! Which bounds suit an instance, and how the work is shared among them. Nothing else decides that.
//!
//! | Set | Problem | Bounds |
//! | --- | --- | --- |
//! | Budgets with positive weights | selection, representatives, trees | price boxes, and the LP |
//! | One budget | representatives under weighted caps, with a market for each group | knapsacks, and the LP |
//! | Ellipsoid | any | cones, and the LP by tangents; with limits, the latter alone |
//! | Any other convex set | any | the LP |
//! | Discrete | representatives | the LP, since each group's least price makes it a hull |
//! | Discrete | selection, trees | Benders cuts, and the extensive form |
//! | Discrete | any other | the extensive form |
//!
//! A 0-1 program that is not known to be integral also gets mixtures beside the LP alone, or under a discrete
//! set wait-and-see. Price boxes need an instance without limits, factors and items that cannot wait, and
//! Benders cuts one without the last.
//!
//! Each bound has a tree of its own, and all share one incumbent. A guess at each one's work says only which
//! starts first and how soon the other follows. From then on the one that has proven more gets more work, and
//! the other never less than a fixed part. Plainer bounds stand in reserve for numerical failures.

use rtst_core::{Halt, Instance, Statistics};
use rtst_uncertainty::{Budgets, Ellipsoid};
use typed_arena::Arena;

use crate::bounds::bound::Bound;
use crate::bounds::cones::Cones;
use crate::bounds::knapsacks::{Assignment, Knapsacks};
use crate::bounds::lp::{Adversary, Budgeted, Linear, Scenarios, Tangents};
use crate::bounds::price_boxes::{FastPath, MOST_BUDGETS};
use crate::bounds::scenarios::{Benders, Extensive, Master, WaitAndSee};
use crate::choice::Choice;
use crate::job::Job;
use crate::meter::MILLISECOND;
use crate::presolve::{Presolved, factor_set};

/// The bound that has proven less gets at least one part in this many of the other's work.
const GREATEST_HANDICAP: f64 = 8.0;

/// A turn is at least this part of the work so far, within these limits.
const TURN: (f64, u64, u64) = (4.0, MILLISECOND, 200 * MILLISECOND);

/// A bound, before it is built.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    PriceBoxes,
    /// The LP over the problem's rows, and over mixtures of its solutions.
    Lp,
    Mixtures,
    /// Mixtures against the scenarios that the set names as worst, with no use of its form.
    Generation,
    Knapsacks,
    Cones,
    CarefulCones,
    Benders,
    Extensive,
    WaitAndSee,
}

/// The bounds for `instance` that compete, each with a guess at its work, and then those in reserve. A
/// solution has about `size` items.
pub(crate) fn bounds_for(instance: &Instance, size: usize) -> (Vec<(Kind, f64)>, Vec<Kind>) {
    let (problem, set) = (instance.problem(), factor_set(instance.set()));
    let (items, size, fast) = (instance.items() as f64, size as f64, FastPath::of(problem));
    // The guesses are in units of work. An LP takes about a pivot for each item of a solution, and each pivot
    // passes over its rows and columns. Each budget about triples the boxes.
    let (lp, is_hard) =
        (40.0 * size * (size + items), problem.structure().is_none() && !problem.is_integral());
    let (mut rivals, mut reserve) = (Vec::new(), Vec::new());
    if set.listed().is_some() {
        let is_hull = problem.structure().is_some_and(|structure| structure.is_one_of_each());
        let has_cuts = fast.is_some_and(|fast| fast.matroid(problem).is_some())
            && instance.not_later().is_empty();
        rivals.push((if is_hull { Kind::Lp } else { Kind::Extensive }, 20.0 * lp));
        rivals.extend(has_cuts.then_some((Kind::Benders, lp)));
        rivals.extend(is_hard.then_some((Kind::WaitAndSee, 40.0 * lp)));
        reserve.extend((!is_hard).then_some(Kind::WaitAndSee));
    } else if Ellipsoid::of(set).is_some() && instance.limits().is_empty() {
        rivals.extend([(Kind::Cones, lp), (Kind::Lp, 100.0 * lp)]);
        reserve.extend([Kind::CarefulCones, Kind::Mixtures]);
    } else {
        let is_plain = instance.limits().is_empty() && instance.not_later().is_empty();
        let budgets = Budgets::of(instance.set()).filter(|budgets| budgets.is_monotone());
        let count = budgets
            .map(Budgets::count)
            .filter(|&count| count <= MOST_BUDGETS && is_plain && fast.is_some());
        rivals
            .extend(count.map(|count| (Kind::PriceBoxes, 30.0 * items * 3_f64.powi(count as i32))));
        rivals.push((Kind::Lp, lp));
        rivals.extend(Assignment::suits(instance).then_some((Kind::Knapsacks, 0.5 * lp)));
        rivals.extend(is_hard.then_some((Kind::Mixtures, 2.0 * lp)));
        reserve.extend((!is_hard).then_some(Kind::Mixtures));
        reserve.extend(Budgets::of(set).map(|_| Kind::Generation));
    }
    rivals.sort_by(|a, b| a.1.total_cmp(&b.1));
    (rivals, reserve)
}

impl Kind {
    /// What a result's statistics call it.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::PriceBoxes => "price boxes",
            Self::Lp => "LP",
            Self::Mixtures => "mixtures",
            Self::Generation => "generation",
            Self::Knapsacks => "knapsacks",
            Self::Cones => "cones",
            Self::CarefulCones => "careful cones",
            Self::Benders => "Benders cuts",
            Self::Extensive => "extensive form",
            Self::WaitAndSee => "wait and see",
        }
    }

    /// The bound for the plans that keep `choices` and cost at most `ceiling`. There is `None` if presolve
    /// proves that there are none.
    pub(crate) fn build<'a, 'job: 'a>(
        self,
        job: Job<'job>,
        (choices, ceiling): (&[Choice], f64),
        store: &'a Arena<Presolved<'job>>,
    ) -> Result<Option<Box<dyn Bound + 'a>>, Halt> {
        if self == Self::PriceBoxes {
            // A pass over all items is as quick as presolving them would be.
            return Ok(FastPath::of(job.instance.problem()).and_then(|fast| fast.price_boxes(job)));
        }
        let Some(presolved) = Presolved::new(job, choices, ceiling)? else { return Ok(None) };
        let presolved: &'a Presolved<'a> = store.alloc(presolved);
        let (budgets, ellipsoid) = (Budgets::of(presolved.set), Ellipsoid::of(presolved.set));
        let matroid =
            FastPath::of(presolved.problem()).and_then(|fast| fast.matroid(presolved.problem()));
        Ok(Some(match (self, ellipsoid, budgets, matroid) {
            (Self::Cones | Self::CarefulCones, Some(set), ..) => {
                Box::new(Cones::new(presolved, set, self != Self::Cones))
            }
            (Self::Benders, .., Some(matroid)) => {
                Box::new(Master::new(presolved, |blocks| Benders::new(blocks, matroid))?)
            }
            (Self::Benders | Self::Extensive | Self::WaitAndSee, ..) => match presolved.rows() {
                Some(rows) if self != Self::WaitAndSee => {
                    Box::new(Master::new(presolved, |blocks| Extensive::new(blocks, rows))?)
                }
                _ => Box::new(WaitAndSee::new(presolved)?),
            },
            _ if presolved.set.listed().is_some() => {
                self.lp(presolved, Scenarios::of_corners(presolved, presolved.listed_costs())?)
            }
            (_, Some(set), ..) => self.lp(presolved, Tangents::new(presolved, set)),
            (Self::Knapsacks, _, Some(set), _) => Box::new(Knapsacks::new(presolved, set)?),
            (Self::Lp | Self::Mixtures, _, Some(set), _) => {
                self.lp(presolved, Budgeted::new(presolved, set)?)
            }
            _ => self.lp(presolved, Scenarios::new(presolved)?),
        }))
    }

    fn lp<'a>(
        self,
        presolved: &'a Presolved<'a>,
        adversary: impl Adversary + 'a,
    ) -> Box<dyn Bound + 'a> {
        Box::new(Linear::new(presolved, adversary, self == Self::Lp))
    }
}

/// A bound's place in the [`Schedule`].
struct Lane {
    kind: Kind,
    /// Its work so far, counted from the guess until it has started.
    work: f64,
    /// What it has proven, once it has started.
    bound: Option<f64>,
    is_retired: bool,
}

/// Whose turn it is.
#[derive(Default)]
pub(crate) struct Schedule {
    lanes: Vec<Lane>,
    reserve: Vec<Kind>,
    started: Vec<Kind>,
    pub(crate) failures: Vec<String>,
}

impl Schedule {
    pub(crate) fn open(&mut self, instance: &Instance, size: usize) {
        let (rivals, reserve) = bounds_for(instance, size);
        self.lanes = rivals
            .into_iter()
            .map(|(kind, work)| Lane { kind, work, bound: None, is_retired: false })
            .collect();
        self.reserve = reserve.into_iter().rev().collect();
    }

    /// The next bound's number and kind, and the work that it may do, where the best plan costs `value`.
    pub(crate) fn next(&mut self, value: f64) -> Option<(usize, Kind, u64)> {
        if self.lanes.iter().all(|lane| lane.is_retired) {
            self.lanes.push(Lane {
                kind: self.reserve.pop()?,
                work: 0.0,
                bound: None,
                is_retired: false,
            });
        }
        let open = || self.lanes.iter().enumerate().filter(|(_, lane)| !lane.is_retired);
        let best = open().filter_map(|(_, lane)| lane.bound).fold(f64::NEG_INFINITY, f64::max);
        // A bound's work counts for more, the more of the gap it leaves open beside the leader's.
        let handicap = |lane: &Lane| match lane.bound {
            Some(bound) if bound < best => {
                (2.0 * (value - bound) / (value - best)).min(GREATEST_HANDICAP)
            }
            _ => 1.0,
        };
        let cost = |lane: &Lane| lane.work * handicap(lane);
        let (at, lane) = open().min_by(|a, b| cost(a.1).total_cmp(&cost(b.1)))?;
        // At the end of a turn the threads wait for each other, so it lasts at least until a rival is due.
        let rival = open().filter(|other| other.0 != at).map(|other| cost(other.1));
        let done = if lane.bound.is_some() { lane.work } else { 0.0 };
        let lead = rival.fold(f64::INFINITY, f64::min) / handicap(lane) - lane.work;
        let work = lead.max(done / TURN.0) as u64;
        Some((at, lane.kind, work.clamp(TURN.1, TURN.2)))
    }

    /// Records that bound `at` has done `work` more and has proven `bound`, and whether that was its last turn.
    pub(crate) fn record(&mut self, at: usize, work: u64, bound: f64, is_last: bool) {
        let lane = &mut self.lanes[at];
        if lane.bound.is_none() {
            lane.work = 0.0;
            self.started.push(lane.kind);
        }
        lane.work += work as f64 + 1.0;
        (lane.bound, lane.is_retired) =
            (Some(lane.bound.map_or(bound, |known| known.max(bound))), is_last);
    }

    pub(crate) fn statistics(self, job: Job) -> Statistics {
        let proven = self.lanes.iter().filter_map(|lane| Some((lane.bound?, lane.kind)));
        let best = proven.max_by(|a, b| a.0.total_cmp(&b.0));
        let mut statistics = Statistics::default();
        statistics.bound = best.map_or("presolve", |(_, kind)| kind.name()).into();
        statistics.bounds_tried = self.started.iter().map(|kind| kind.name().into()).collect();
        statistics.nodes = job.meter.nodes.get();
        statistics.deterministic_solves = job.meter.deterministic_solves.get();
        statistics.pivots = job.meter.pivots.get();
        statistics.failures = self.failures;
        statistics
    }
}
