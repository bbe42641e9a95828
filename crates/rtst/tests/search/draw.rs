//! Tiny random instances with ties, zeros, loops, cycles, flat axes and repeated scenarios.

use std::sync::Arc;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rtst::{
    AbsoluteBudget, BinaryProgram, BudgetGroup, Discrete, Ellipsoid, Factors, GroupBudgets, Hull,
    Instance, Limit, Polytope, Problem, RelativeBudget, Representatives, Row, Selection, Sense,
    ShortestPath, SpanningTree, UncertaintySet,
};

const PROBLEMS: [&str; 7] =
    ["selection", "representatives", "path", "flow", "tree", "program", "matching"];
const SETS: [&str; 7] =
    ["absolute", "relative", "groups", "polytope", "hull", "ellipsoid", "discrete"];

/// The sizes of an instance's costs.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Scale {
    /// Small whole numbers times this.
    Times(f64),
    /// Each cost has its own power of ten, up to this one.
    Mixed(i32),
}

/// All that decides an instance.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Case {
    problem: &'static str,
    set: &'static str,
    seed: u64,
    pub(crate) scale: Scale,
    /// Which of [`LIMITS`], [`FACTORS`] and [`NOT_LATER`] it has.
    extras: u64,
}

const LIMITS: u64 = 1;
const FACTORS: u64 = 2;
const NOT_LATER: u64 = 4;

pub(crate) fn cases(seeds: std::ops::Range<u64>, scale: Scale) -> impl Iterator<Item = Case> {
    let pairs = PROBLEMS.into_iter().flat_map(|problem| SETS.map(|set| (problem, set)));
    let all = seeds.flat_map(move |seed| {
        pairs.clone().map(move |(problem, set)| Case { problem, set, seed, scale, extras: 0 })
    });
    let wanted = std::env::var("RTST_TEST_CASES").unwrap_or_default();
    all.filter(move |case| {
        let label = format!("{case:?}");
        wanted.split('|').any(|words| words.split('&').all(|word| label.contains(word)))
    })
}

/// Cases with limits, factors and items that cannot wait. Seven seeds in a row have each mix of them.
pub(crate) fn tenders(seeds: std::ops::Range<u64>, scale: Scale) -> impl Iterator<Item = Case> {
    cases(seeds, scale).map(|case| Case { extras: 1 + case.seed % 7, ..case })
}

/// Programs that are declared integral, which many of them are not.
#[allow(dead_code, reason = "the tests of the other methods share this file, and take the word")]
pub(crate) fn boasts(seeds: std::ops::Range<u64>, scale: Scale) -> impl Iterator<Item = Case> {
    let programs = cases(seeds, scale).filter(|case| case.problem == "program");
    programs.map(|case| Case { problem: "boast", extras: case.seed % 8, ..case })
}

impl Case {
    /// One instance in four has commitments.
    pub(crate) fn instance(self) -> Instance {
        let mut rng = ChaCha8Rng::seed_from_u64(self.seed);
        rng.set_stream(self.problem.bytes().chain(self.set.bytes()).map(u64::from).sum());
        let items = rng.random_range(3..=8);
        let mut random = RandomSource { rng, items, scale: self.scale };
        let (problem, has) = (random.problem(self.problem), |extra| self.extras & extra != 0);
        let not_later = if has(NOT_LATER) { random.subset(0.3) } else { Vec::new() };
        let set =
            if has(FACTORS) { random.factors(self.set, &not_later) } else { random.set(self.set) };
        let instance = Instance::from_shared(problem, random.costs(12), set).unwrap();
        let limits = if has(LIMITS) { random.limits(&instance) } else { Vec::new() };
        let instance = instance.with_not_later(&not_later).unwrap().with_limits(limits).unwrap();
        if self.seed % 4 != 3 {
            return instance;
        }
        let (buy_now, mut not_now) = (random.subset(0.1), random.subset(0.3));
        not_now.retain(|item| !buy_now.contains(item));
        instance.with_commitments(&buy_now, &not_now).unwrap()
    }
}

struct RandomSource {
    rng: ChaCha8Rng,
    items: usize,
    scale: Scale,
}

impl RandomSource {
    fn below(&mut self, end: usize) -> usize {
        self.rng.random_range(0..end)
    }

    fn whole(&mut self, least: i32, most: i32) -> f64 {
        self.rng.random_range(least..=most).into()
    }

    fn unit(&mut self) -> f64 {
        match self.scale {
            Scale::Times(factor) => factor,
            Scale::Mixed(most) => 10_f64.powi(self.rng.random_range(0..=most)),
        }
    }

    fn cost(&mut self, most: i32) -> f64 {
        self.whole(0, most) * self.unit()
    }

    fn costs(&mut self, most: i32) -> Vec<f64> {
        (0..self.items).map(|_| self.cost(most)).collect()
    }

    fn subset(&mut self, chance: f64) -> Vec<usize> {
        (0..self.items).filter(|_| self.rng.random_bool(chance)).collect()
    }

    /// A chain through all nodes, so that most graphs have a solution, and then any pairs.
    fn graph(&mut self) -> (usize, Vec<(usize, usize)>) {
        let nodes = 2 + self.below(3);
        let is_broken = self.below(12) == 0;
        let link = |at: usize| match at + 1 < nodes && !is_broken {
            true => (at, at + 1),
            false => (self.rng.random_range(0..nodes), self.rng.random_range(0..nodes)),
        };
        (nodes, (0..self.items).map(link).collect())
    }

    fn problem(&mut self, kind: &str) -> Arc<dyn Problem> {
        let items = self.items;
        match kind {
            "selection" => Arc::new(Selection::new(items, self.below(items + 1)).unwrap()),
            "representatives" => {
                let mut groups = vec![Vec::new(); 1 + self.below(4)];
                for item in 0..items {
                    let group = self.below(groups.len());
                    groups[group].push(item);
                }
                groups.retain(|group| !group.is_empty());
                Arc::new(Representatives::new(items, groups).unwrap())
            }
            "path" | "flow" => {
                let (nodes, arcs) = self.graph();
                let path = ShortestPath::new(nodes, arcs, 0, nodes - 1).unwrap();
                Arc::new(if kind == "flow" { path.allowing_cycles() } else { path })
            }
            "matching" => {
                // Each item joins a left and a right side. Such rows have only whole vertices.
                let sides: Vec<[usize; 2]> =
                    (0..items).map(|_| [self.below(2), 2 + self.below(3)]).collect();
                let row = |side: usize| {
                    let touching = (0..items).filter(|&item| sides[item].contains(&side));
                    Row::count(touching, if side < 2 { Sense::AtLeast } else { Sense::AtMost }, 1.0)
                };
                Arc::new(
                    BinaryProgram::new(items, (0..5).map(row).collect())
                        .unwrap()
                        .declared_integral(),
                )
            }
            "boast" => {
                // Pairs of which one must be bought. Odd cycles of them have vertices at a half.
                let mut pair = |item: usize| [item, (item + 1 + self.below(items - 1)) % items];
                let rows = (0..items).map(|item| Row::count(pair(item), Sense::AtLeast, 1.0));
                Arc::new(BinaryProgram::new(items, rows.collect()).unwrap().declared_integral())
            }
            "tree" => {
                let (nodes, edges) = self.graph();
                Arc::new(SpanningTree::new(nodes, edges).unwrap())
            }
            _ => {
                let senses = [Sense::AtLeast, Sense::AtLeast, Sense::AtMost, Sense::Equal];
                let mut row = |sense| {
                    let terms: Vec<_> = (0..items).map(|item| (item, self.whole(-1, 4))).collect();
                    Row::new(terms, sense, self.whole(2, 7))
                };
                let rows = [row(Sense::AtLeast), row(senses[items % 4])];
                Arc::new(BinaryProgram::new(items, rows.into()).unwrap())
            }
        }
    }

    fn set(&mut self, kind: &str) -> Arc<dyn UncertaintySet> {
        let nominal = self.costs(6);
        match kind {
            "absolute" => {
                Arc::new(AbsoluteBudget::new(nominal, self.costs(12), self.cost(20)).unwrap())
            }
            "relative" => Arc::new(
                RelativeBudget::new(nominal, self.costs(12), self.whole(0, 10) / 4.0).unwrap(),
            ),
            "groups" => {
                let mut members: Vec<_> = (0..=self.below(3)).map(|_| self.subset(0.5)).collect();
                let is_left = |item: &usize| !members.iter().any(|items| items.contains(item));
                members.push((0..self.items).filter(is_left).collect());
                let groups =
                    members.into_iter().map(|items| BudgetGroup { items, budget: self.cost(12) });
                Arc::new(GroupBudgets::new(nominal, groups.collect()).unwrap())
            }
            "polytope" => Arc::new(Polytope::new(nominal, self.rows(), &rtst::context()).unwrap()),
            "hull" => Arc::new(Hull::new(self.scenarios()).unwrap()),
            "discrete" => Arc::new(Discrete::new(self.scenarios()).unwrap()),
            _ => {
                let (form, columns) = (self.below(3), 1 + self.below(4));
                let row = |_| (0..columns).map(|_| self.whole(-2, 4) * self.unit()).collect();
                let matrix =
                    (form != 0).then_some(()).map(|()| (0..nominal.len()).map(row).collect());
                let radii = (form != 1).then(|| self.costs(6));
                let mut set =
                    Ellipsoid::new(nominal.clone(), matrix.clone(), radii.clone()).unwrap();
                if self.below(2) == 0 {
                    let above =
                        nominal.iter().zip(set.reach()).map(|(cost, reach)| cost.max(*reach));
                    set = Ellipsoid::new(above.collect(), matrix, radii).unwrap();
                }
                Arc::new(set)
            }
        }
    }

    /// Fewer or more factors than items. An item has up to three, and some weights are zero.
    fn factors(&mut self, kind: &str, not_later: &[usize]) -> Arc<dyn UncertaintySet> {
        // The scale is that of the factors or that of the weights.
        let (items, scale, is_in_weights) = (self.items, self.scale, self.below(2) == 0);
        let (weight, inner) = match scale {
            Scale::Times(factor) if is_in_weights => (factor, Scale::Times(1.0)),
            _ => (1.0, scale),
        };
        (self.items, self.scale) = (1 + self.below(5), inner);
        let set = self.set(kind);
        (self.items, self.scale) = (items, scale);
        let mut triples = Vec::new();
        for item in 0..items {
            for _ in usize::from(not_later.contains(&item))..=self.below(3) {
                triples.push((item, self.below(set.items()), weight * self.whole(0, 4) / 2.0));
            }
        }
        Arc::new(Factors::new(set, items, &triples, not_later).unwrap())
    }

    /// Rows of any sense and sign. Most are met, many of them exactly, by a part of one solution.
    fn limits(&mut self, instance: &Instance) -> Vec<Limit> {
        let costs: Vec<f64> = (0..self.items).map(|_| self.whole(0, 1000)).collect();
        let count = 1 + self.below(3);
        let solution = instance.problem().cheapest(&costs, &[], &rtst::Context::new()).unwrap();
        let mut met = self.subset(0.6);
        met.retain(|item| solution.iter().flatten().any(|held| held == item));
        let limit = |at: usize| {
            let (unit, least) =
                ([1.0, 1.0, 0.1, 1e-7, 1e9][self.below(5)], -2 * self.below(2) as i32);
            let mut terms: Vec<_> = (0..self.items).map(|i| (i, self.whole(least, 4))).collect();
            // An item may be missing, or occur twice.
            terms[0].0 = self.below(2);
            let sum: f64 = terms.iter().filter(|term| met.contains(&term.0)).map(|t| t.1).sum();
            let slack = if self.below(8) == 0 { -1.0 } else { self.whole(0, 3) / 2.0 };
            let (sense, rhs) = match self.below(5) {
                0 | 1 => (Sense::AtMost, sum + slack),
                2 | 3 => (Sense::AtLeast, sum - slack),
                _ => (Sense::Equal, sum + slack.min(0.0)),
            };
            let terms = terms.into_iter().map(|(item, weight)| (item, weight * unit));
            Limit::new(Row::new(terms, sense, rhs * unit)).named(format!("limit {at}"))
        };
        (0..count).map(limit).collect()
    }

    /// Caps, and rows of any sense that some deviations within the caps meet.
    fn rows(&mut self) -> Vec<Row> {
        let inside: Vec<f64> = self.costs(3);
        let is_packing = self.below(2) == 0;
        let mut rows = Vec::new();
        for (item, inside) in inside.iter().enumerate() {
            rows.push(Row::new([(item, 1.0)], Sense::AtMost, inside + self.cost(9)));
        }
        for _ in 0..=self.below(3) {
            let least = if is_packing { 0 } else { -2 };
            let terms: Vec<_> = (0..self.items).map(|item| (item, self.whole(least, 3))).collect();
            let sum: f64 = terms.iter().map(|&(item, weight)| weight * inside[item]).sum();
            rows.push(match if is_packing { 0 } else { self.below(3) } {
                0 => Row::new(terms, Sense::AtMost, sum + self.cost(3)),
                1 => Row::new(terms, Sense::AtLeast, sum - self.cost(3)),
                _ => Row::new(terms, Sense::Equal, sum),
            });
        }
        rows
    }

    fn scenarios(&mut self) -> Vec<Vec<f64>> {
        let mut scenarios: Vec<_> = (0..=self.below(4)).map(|_| self.costs(16)).collect();
        scenarios.extend_from_within(..self.below(2));
        scenarios
    }
}
