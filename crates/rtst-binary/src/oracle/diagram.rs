//! All solutions of a small program as a decision diagram, in which the cheapest is a shortest path.
//!
//! A layer decides an item, and two partial solutions share a node if they have the same completions
//! (Behle, "Binary decision diagrams and integer programming", 2007). A query then takes one pass over the
//! nodes, however weak the program's LP is. But a diagram can be exponentially large, so it is built a little
//! at a time, and may never be finished.

use rtst_core::{Context, Stop};
use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_128;

use super::domain::{Domain, System};
use super::query::Query;
use super::sides::Literal;

/// The nodes that stand for no completion, and for the empty one after the last layer.
const DEAD: u32 = 0;
const DONE: u32 = 1;

/// The limits of the stack, which has a frame for each item, and of memory.
const MOST_ITEMS: usize = 1000;
const MOST_STATES: usize = 900_000;
const MOST_NODES: u64 = 2_000_000;

/// The work of a look-up in a large table.
const WORK_OF_A_LOOK_UP: u64 = 60;

/// For each item, its nodes: where leaving it leads in the next layer, and where taking it does. Node 0 of
/// every layer is dead, and is not listed.
pub(super) struct Diagram(Vec<Vec<[u32; 2]>>);

impl Diagram {
    /// Offers the cheapest path to `query`, and returns whether that settles it.
    pub(super) fn solve(&self, query: &mut Query) -> bool {
        query.work += 4 * self.0.iter().map(|layer| layer.len() as u64).sum::<u64>();
        let arcs = |item: usize| match query.fixed[item] {
            Some(true) => [f64::INFINITY, 0.0],
            Some(false) => [0.0, f64::INFINITY],
            None => [0.0, query.costs[item]],
        };
        // The cost of the cheapest completion of each node, from the last layer to the first.
        let mut rest = Vec::with_capacity(self.0.iter().map(|l| l.len() + 1).sum::<usize>() + 2);
        rest.extend([f64::INFINITY, 0.0]);
        let mut starts = vec![0; self.0.len() + 1];
        for (item, layer) in self.0.iter().enumerate().rev() {
            starts[item] = rest.len();
            rest.resize(rest.len() + layer.len() + 1, f64::INFINITY);
            let (below, own) =
                rest[starts[item + 1]..].split_at_mut(starts[item] - starts[item + 1]);
            let [leaving, taking] = arcs(item);
            for (cost, &[left, taken]) in own[1..].iter_mut().zip(layer) {
                let (left, taken) =
                    (leaving + below[left as usize], taking + below[taken as usize]);
                *cost = if taken < left { taken } else { left };
            }
        }
        if !rest.get(starts[0] + 1).is_some_and(|cost| cost.is_finite()) {
            return true;
        }
        let (mut node, mut items) = (1, Vec::new());
        for (item, layer) in self.0.iter().enumerate() {
            let next = layer[node - 1].map(|next| next as usize);
            let cost = |way: usize| arcs(item)[way] + rest[starts[item + 1] + next[way]];
            let takes = cost(1) < cost(0);
            items.extend(takes.then_some(item));
            node = next[usize::from(takes)];
        }
        query.offer(items).is_ok()
    }
}

/// A diagram under construction, depth first.
pub(super) struct Builder {
    domain: Domain,
    layers: Vec<Vec<[u32; 2]>>,
    /// The node of each pair of successors in each layer, and of each state that has been explored.
    nodes: Vec<FxHashMap<[u32; 2], u32>>,
    states: FxHashMap<[u64; 2], u32>,
    size: u64,
    bytes: Vec<u8>,
}

/// How much a builder may have done when it pauses.
#[derive(Clone, Copy)]
pub(super) struct Allowance {
    pub(super) work: u64,
    pub(super) nodes: u64,
}

impl Builder {
    /// There is none for a program with too many items.
    pub(super) fn new(root: &Domain) -> Option<Self> {
        let items = root.values.len();
        (items <= MOST_ITEMS).then(|| Self {
            domain: root.clone(),
            layers: vec![Vec::new(); items],
            nodes: vec![FxHashMap::default(); items],
            states: FxHashMap::default(),
            size: 0,
            bytes: Vec::new(),
        })
    }

    pub(super) fn is_hopeless(&self) -> bool {
        self.states.len() >= MOST_STATES || self.size >= MOST_NODES
    }

    /// Builds on. What was finished before a pause is remembered, so the search soon returns to its place.
    pub(super) fn resume(
        &mut self,
        system: &System,
        allowance: Allowance,
        context: &Context,
    ) -> Result<Option<Diagram>, Stop> {
        if self.domain.work > allowance.work / 16 * 15 {
            return Ok(None);
        }
        let is_finished = self.node(system, 0, allowance, context).is_some();
        context.check()?;
        Ok(is_finished.then(|| Diagram(std::mem::take(&mut self.layers))))
    }

    /// The node in the layer of `item` for the present domain, or `None` for a pause.
    fn node(
        &mut self,
        system: &System,
        item: usize,
        allowance: Allowance,
        context: &Context,
    ) -> Option<u32> {
        let Some(&value) = self.domain.values.get(item) else { return Some(DONE) };
        let mut next = [DEAD; 2];
        if let Some(takes) = value {
            next[usize::from(takes)] = self.node(system, item + 1, allowance, context)?;
            return Some(self.intern(item, next));
        }
        if self.domain.work > allowance.work || self.size > allowance.nodes || self.is_hopeless() {
            return None;
        }
        let state = self.state(item);
        if let Some(&node) = self.states.get(&state) {
            return Some(node);
        }
        context.check().ok()?;
        let length = self.domain.trail.len();
        for takes in [false, true] {
            let node = match self.domain.assume(system, Literal::new(item, takes)) {
                true => self.node(system, item + 1, allowance, context),
                false => Some(DEAD),
            };
            self.domain.undo(system, length);
            next[usize::from(takes)] = node?;
        }
        let node = self.intern(item, next);
        self.states.insert(state, node);
        Some(node)
    }

    /// A 128-bit hash of all that decides the completions: the items from `item` on that are already
    /// fixed, and the room in each side that can still be broken.
    fn state(&mut self, item: usize) -> [u64; 2] {
        let Domain { values, room, excess, work, .. } = &mut self.domain;
        self.bytes.resize(8 * room.len() + values.len() - item, 0);
        let (rooms, fixed) = self.bytes.split_at_mut(8 * room.len());
        for ((bytes, &room), &excess) in
            rooms.as_chunks_mut().0.iter_mut().zip(&*room).zip(&*excess)
        {
            *bytes = if excess > 0 { room } else { -1 }.to_le_bytes();
        }
        fixed.iter_mut().zip(&values[item..]).for_each(|(b, value)| *b = value.map_or(2, u8::from));
        *work += 2 * WORK_OF_A_LOOK_UP + self.bytes.len() as u64 / 4;
        let hash = xxh3_128(&self.bytes);
        [hash as u64, (hash >> 64) as u64]
    }

    fn intern(&mut self, item: usize, next: [u32; 2]) -> u32 {
        if next == [DEAD; 2] {
            return DEAD;
        }
        self.domain.work += WORK_OF_A_LOOK_UP / 2;
        *self.nodes[item].entry(next).or_insert_with(|| {
            self.layers[item].push(next);
            self.size += 1;
            self.layers[item].len() as u32
        })
    }
}
