//! Finding, in the sides alone, the small blocks of a program and the few knapsacks that tie them.

use crate::oracle::domain::System;
use crate::oracle::sides::Side;

/// The most knapsacks. A state of the dynamic program holds a number for each.
pub(super) const MOST_KNAPSACKS: usize = 16;

/// A block may have this many choices, and two more for each of its items, of which it has at most these.
const SPARE_CHOICES: usize = 24;
const MOST_ITEMS: usize = 256;

/// Items, with every subset of them that meets the sides among them.
#[derive(Default)]
struct Block {
    items: Vec<usize>,
    choices: Vec<Vec<usize>>,
}

/// One way to settle a block.
pub(super) struct Choice {
    pub(super) items: Vec<usize>,
    /// Its weight in each knapsack.
    pub(super) weights: Vec<f64>,
}

/// A program as a multiple-choice knapsack problem: one choice from each block, within the capacities.
pub(in crate::oracle) struct Blocks {
    /// Block by block, and within a block by ascending weights.
    pub(super) choices: Vec<Choice>,
    /// Where each block's choices start, and then their number.
    pub(super) starts: Vec<usize>,
    pub(super) block_of: Vec<usize>,
    pub(super) capacities: Vec<f64>,
}

impl Blocks {
    /// Short and tight sides join their items' blocks, as long as the choices stay few. The other sides
    /// are the knapsacks, and there is no answer if they are too many.
    pub(in crate::oracle) fn find(system: &System) -> Option<Self> {
        let alone = |item| Block { items: vec![item], choices: vec![Vec::new(), vec![item]] };
        let mut blocks: Vec<Block> = (0..system.items()).map(alone).collect();
        let mut block_of: Vec<usize> = (0..system.items()).collect();
        let mut order: Vec<&Side> = system.sides.iter().collect();
        order.sort_by_key(|side| (side.terms.len(), side.capacity / side.heaviest()));

        let (mut knapsacks, mut scale) = (Vec::new(), Scale(vec![[0; 2]; system.items()]));
        for side in order {
            let mut parts: Vec<usize> = side.terms.iter().map(|t| block_of[t.0.item()]).collect();
            parts.sort_unstable();
            parts.dedup();
            let parts_of: Vec<&Block> = parts.iter().map(|&part| &blocks[part]).collect();
            match scale.with(side, |scale| join(&parts_of, side.capacity, scale)) {
                Some(joined) => {
                    let &first = parts.first()?;
                    parts.iter().for_each(|&part| blocks[part] = Block::default());
                    joined.items.iter().for_each(|&item| block_of[item] = first);
                    blocks[first] = joined;
                }
                None if knapsacks.len() < MOST_KNAPSACKS => knapsacks.push(side),
                None => return None,
            }
        }
        blocks.retain(|block| !block.items.is_empty());
        Some(Self::weighed(&blocks, &knapsacks, &mut scale))
    }

    fn weighed(blocks: &[Block], knapsacks: &[&Side], scale: &mut Scale) -> Self {
        let (mut choices, mut starts) = (Vec::new(), vec![0]);
        let mut block_of = vec![0; scale.0.len()];
        for (at, block) in blocks.iter().enumerate() {
            block.items.iter().for_each(|&item| block_of[item] = at);
            let unweighed =
                |items: &Vec<usize>| Choice { items: items.clone(), weights: Vec::new() };
            choices.extend(block.choices.iter().map(unweighed));
            starts.push(choices.len());
        }
        let mut capacities = Vec::new();
        for side in knapsacks {
            // A power of two brings the weights near 1 and keeps their sums exact.
            let unit = (side.heaviest() as u64).next_power_of_two() as f64;
            let weights: Vec<i64> =
                scale.with(side, |scale| blocks.iter().flat_map(|b| scale.weights(b)).collect());
            choices.iter_mut().zip(weights).for_each(|(c, w)| c.weights.push(w as f64 / unit));
            capacities.push(side.capacity as f64 / unit);
        }
        for ends in starts.windows(2) {
            let key = |choice: &Choice| Vec::from_iter(choice.weights.iter().map(|w| w.to_bits()));
            choices[ends[0]..ends[1]].sort_by_cached_key(key);
        }
        Self { choices, starts, block_of, capacities }
    }
}

/// What each item weighs in one side, when it is left and when it is taken.
struct Scale(Vec<[i64; 2]>);

impl Scale {
    fn with<T>(&mut self, side: &Side, weigh: impl FnOnce(&Self) -> T) -> T {
        side.terms
            .iter()
            .for_each(|&(l, weight)| self.0[l.item()][usize::from(l.takes())] = weight);
        let result = weigh(self);
        side.terms.iter().for_each(|term| self.0[term.0.item()] = [0; 2]);
        result
    }

    fn weights(&self, block: &Block) -> Vec<i64> {
        let empty: i64 = block.items.iter().map(|&item| self.0[item][0]).sum();
        let add = |sum: i64, &item: &usize| sum + self.0[item][1] - self.0[item][0];
        block.choices.iter().map(|choice| choice.iter().fold(empty, add)).collect()
    }
}

/// The block of `parts` whose choices fit `capacity`, unless it is too large.
fn join(parts: &[&Block], capacity: i64, scale: &Scale) -> Option<Block> {
    let items: Vec<usize> = parts.iter().flat_map(|part| part.items.iter().copied()).collect();
    if items.len() > MOST_ITEMS {
        return None;
    }
    let weights: Vec<Vec<i64>> = parts.iter().map(|part| scale.weights(part)).collect();
    let lightest = |weights: &Vec<i64>| weights.iter().copied().min().unwrap_or(0);
    // Each partial choice has the room that is left if the parts to come take their lightest. Its items are a
    // chain of links, so that a side which is refused in the end has copied none.
    let mut links: Vec<(Option<usize>, &[usize])> = Vec::new();
    let mut partial = vec![(None, capacity - weights.iter().map(lightest).sum::<i64>())];
    let mut longer = Vec::new();
    for (part, weights) in parts.iter().zip(&weights) {
        let least = lightest(weights);
        for (last, room) in partial.drain(..) {
            let rooms = weights.iter().map(|weight| room - (weight - least));
            for (more, room) in part.choices.iter().zip(rooms).filter(|&(_, room)| room >= 0) {
                links.extend((!more.is_empty()).then_some((last, &more[..])));
                longer.push((if more.is_empty() { last } else { Some(links.len() - 1) }, room));
            }
            if longer.len() > SPARE_CHOICES + 2 * items.len() {
                return None;
            }
        }
        std::mem::swap(&mut partial, &mut longer);
    }
    let taken = |(last, _)| {
        let chain = Vec::from_iter(std::iter::successors(last, |&link: &usize| links[link].0));
        chain.into_iter().rev().flat_map(|link| links[link].1).copied().collect()
    };
    Some(Block { items, choices: partial.into_iter().map(taken).collect() })
}
