//! Names for an LP's columns and rows, by which its basis carries over to a similar LP.

use rtst_core::simplex::Place;
use rustc_hash::FxHashMap;

/// What a column or row stands for. With a number, such as an item's, it makes a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    /// Columns: an item's share in each stage, and the amount of a factor that no price covers.
    Now,
    Later,
    Exposed,
    /// Columns: a budget's price, the worst scenario's cost, and a solution's weight.
    Price,
    Worst,
    Weight,
    /// Rows: an item is bought once, and the two limits on a factor's covered amount.
    Once,
    Cover,
    Cap,
    /// A column and a row for the factors that nothing buys, where their cover can be negative.
    Idle,
    Unbought,
    /// Rows of the problem: those given at once, those found violated, and the sum of the weights.
    Given,
    Found,
    Mixture,
    /// Rows on the first stage: a limit, and a cover inequality of one.
    Limit,
    Knapsack,
    /// The row of a scenario.
    Scenario,
    /// An ellipsoid's axis as a column and as a row, its part of the squared length, a factor's lift, and
    /// a tangent to that part.
    Axis,
    Along,
    Square,
    Lift,
    Tangent,
}

pub(crate) type Name = (Role, usize);

fn key((role, number): Name) -> u64 {
    (number as u64) << 5 | role as u64
}

/// Where a column or row stood in an LP.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Standing {
    pub(crate) place: Place,
    /// Its steepest-edge weight. The next LP takes fewer pivots with it than with a weight of 1.
    pub(crate) weight: f32,
    /// Whether it is a column off its lower bound, or a row that binds.
    pub(crate) is_active: bool,
}

/// The standings of the rows, and of the columns that are not at their lower bounds.
#[derive(Clone, Debug, Default)]
pub(crate) struct Basis {
    standings: FxHashMap<u64, Standing>,
    /// What stands in for them while a node waits.
    packed: Box<[u8]>,
    /// Its LP's number of columns, rows and coefficients.
    pub(crate) shape: [usize; 3],
}

impl Basis {
    pub(crate) fn standing(&self, name: Name) -> Option<Standing> {
        self.standings.get(&key(name)).copied()
    }

    /// Whether the column or row has a part in the basis.
    pub(crate) fn holds(&self, name: Name) -> bool {
        self.standing(name).is_some_and(|standing| standing.is_active)
    }

    pub(crate) fn is_basic(&self, name: Name) -> bool {
        self.standing(name).is_some_and(|standing| standing.place == Place::Basic)
    }

    pub(crate) fn bytes(&self) -> usize {
        20 * self.standings.capacity() + self.packed.len()
    }

    /// The basis in about three bytes for each standing: its weight's logarithm, and then in groups of seven
    /// bits the step from the last name, its place and whether it is active.
    pub(crate) fn packed(&self) -> Self {
        // With the role in front, the names of one role are neighbours.
        let by_role = |(key, standing): (&u64, &Standing)| ((key & 31) << 56 | key >> 5, *standing);
        let mut standings = Vec::from_iter(self.standings.iter().map(by_role));
        standings.sort_unstable_by_key(|entry| entry.0);
        let (mut packed, mut last) = (Vec::new(), 0);
        for (key, Standing { place, weight, is_active }) in standings {
            packed.push((4.0 * weight.log2()).round() as i8 as u8);
            let mut code = (key - last) << 3 | (place as u64) << 1 | u64::from(is_active);
            while code >= 0x80 {
                packed.push(code as u8 | 0x80);
                code >>= 7;
            }
            packed.push(code as u8);
            last = key;
        }
        Self { packed: packed.into(), standings: FxHashMap::default(), ..*self }
    }

    pub(crate) fn unpacked(&self) -> Self {
        let (mut standings, mut bytes, mut key) = (FxHashMap::default(), self.packed.iter(), 0_u64);
        while let Some(&logarithm) = bytes.next() {
            let mut code = 0;
            for (group, &byte) in bytes.by_ref().enumerate() {
                code |= u64::from(byte & 0x7f) << (7 * group);
                if byte < 0x80 {
                    break;
                }
            }
            key += code >> 3;
            let place = [Place::Lower, Place::Upper, Place::Basic][(code >> 1 & 3) as usize];
            let weight = (f32::from(logarithm as i8) / 4.0).exp2();
            standings.insert(
                key << 5 & ((1 << 61) - 1) | key >> 56,
                Standing { place, weight, is_active: code & 1 == 1 },
            );
        }
        Self { standings, packed: Box::default(), ..*self }
    }
}

impl From<Vec<(Name, Standing)>> for Basis {
    fn from(standings: Vec<(Name, Standing)>) -> Self {
        let standings = standings.into_iter().map(|(name, standing)| (key(name), standing));
        Self { standings: standings.collect(), ..Self::default() }
    }
}

/// What a coefficient of a row multiplies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Term {
    Column(u32),
    /// A variable that is held at 1, and needs no column.
    One,
    /// A variable that is a sum of columns.
    Sum(u32),
}

/// The names of an LP.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    pub(crate) columns: Vec<Name>,
    pub(crate) rows: Vec<Name>,
    pub(crate) sums: Vec<(Name, Vec<u32>)>,
    /// The variables that are held at 1.
    pub(crate) ones: Vec<Name>,
    /// The objective's constant.
    pub(crate) offset: f64,
}

#[test]
fn a_packed_basis_keeps_each_place_and_about_each_weight() {
    let places = [Place::Lower, Place::Upper, Place::Basic];
    let entry = |at: usize| {
        let (place, weight) = (places[at % 3], 1.7_f32.powi(at as i32 - 30));
        let role = [Role::Now, Role::Cover, Role::Limit, Role::Tangent][at % 4];
        ((role, at.pow(5)), Standing { place, weight, is_active: at % 5 < 2 })
    };
    let basis = Basis::from(Vec::from_iter((0..60).map(entry))).packed().unpacked();
    for (name, given) in (0..60).map(entry) {
        let found = basis.standing(name).unwrap();
        assert_eq!((found.place, found.is_active), (given.place, given.is_active));
        assert!((found.weight / given.weight - 1.0).abs() < 0.1, "{found:?} for {given:?}");
    }
    assert_eq!(basis.standings.len(), 60);
}
