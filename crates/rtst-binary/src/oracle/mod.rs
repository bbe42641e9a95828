//! The cheapest solution of a 0-1 program, asked for thousands of times with other costs.
//!
//! A query goes to the first of these that settles it:
//!
//! 1. [`knapsack`]: a dynamic program, if the rows are choices tied by a few knapsacks;
//! 2. [`diagram`]: a shortest path, once all solutions are in a decision diagram;
//! 3. [`tree`]: branch and bound, which settles anything in the end.
//!
//! Measured work decides among them, never a clock, so the same queries in the same order get the same answers.

mod diagram;
mod domain;
mod knapsack;
mod query;
mod sides;
mod step;
mod tree;

use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use rtst_core::{Context, Halt, Stop};

use self::diagram::{Allowance, Builder, Diagram};
use self::domain::{Domain, System};
use self::knapsack::{Blocks, Verdict};
pub(crate) use self::query::Query;
use self::tree::Tree;

/// The work, in about nanoseconds, that the dynamic program gets however quick the tree is.
const KNAPSACK_BUDGET: u64 = 3_000_000;

/// The work up to which the diagram gets half as much as the trees.
const DIAGRAM_ADVANCE: u64 = 150_000_000;

/// What follows from the rows alone.
struct Analysis {
    system: System,
    root: Domain,
    blocks: Option<Blocks>,
}

/// What the queries so far have left behind.
#[derive(Default)]
struct Memory {
    /// The trees that no thread is using.
    trees: Vec<Tree>,
    tree_work: u64,
    tree_queries: u64,
    /// How often in a row the dynamic program has given up, and for how many queries it now rests.
    overruns: u32,
    rest: u64,
}

/// The oracle of one program. A clone shares the analysis of the rows, and remembers no query.
#[derive(Default)]
pub(crate) struct Oracle {
    /// There is none in it if the rows contradict each other at a glance.
    analysis: Arc<OnceLock<Option<Analysis>>>,
    memory: Mutex<Memory>,
    /// There is none in it once the diagram is finished or given up.
    builder: OnceLock<Mutex<Option<Builder>>>,
    diagram: OnceLock<Diagram>,
    work: AtomicU64,
}

impl Oracle {
    /// Settles `query`. After a stop, it has the best solution so far.
    pub(crate) fn answer(&self, query: &mut Query, context: &Context) -> Result<(), Halt> {
        let ending = self.settle(query, context);
        self.work.fetch_add(query.work, Ordering::Relaxed);
        ending
    }

    /// About how many nanoseconds all queries have taken.
    pub(crate) fn work(&self) -> u64 {
        self.work.load(Ordering::Relaxed)
    }

    fn settle(&self, query: &mut Query, context: &Context) -> Result<(), Halt> {
        let analysis = self.analysis.get_or_init(|| {
            let system = System::new(query.costs.len(), query.rows);
            Some(Analysis { root: Domain::root(&system)?, blocks: Blocks::find(&system), system })
        });
        let Some(analysis) = analysis else { return Ok(()) };
        context.check()?;
        if self.by_knapsack(analysis, query, context)? {
            return Ok(());
        }
        self.build_diagram(analysis, context)?;
        if self.diagram.get().is_some_and(|diagram| diagram.solve(query)) {
            return Ok(());
        }
        Ok(self.by_tree(analysis, query, context)?)
    }

    fn memory(&self) -> MutexGuard<'_, Memory> {
        self.memory.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The dynamic program may work twice as long as the tree does on average. Each time in a row that this is
    /// not enough, it rests for twice as many queries.
    fn by_knapsack(
        &self,
        analysis: &Analysis,
        query: &mut Query,
        context: &Context,
    ) -> Result<bool, Stop> {
        let Some(blocks) = &analysis.blocks else { return Ok(false) };
        let (budget, overruns) = {
            let mut memory = self.memory();
            if memory.rest > 0 {
                memory.rest -= 1;
                return Ok(false);
            }
            (
                KNAPSACK_BUDGET.max(2 * memory.tree_work / memory.tree_queries.max(1)),
                memory.overruns,
            )
        };
        let verdict = blocks.solve(query, budget, context)?;
        if verdict == Verdict::Overrun {
            let mut memory = self.memory();
            (memory.overruns, memory.rest) = (overruns + 1, (1 << overruns.min(12)) - 1);
        } else if overruns > 0 {
            self.memory().overruns = overruns - 1;
        }
        Ok(verdict == Verdict::Settled)
    }

    /// The diagram gets a part of the work that the trees have had, while a pass over it would beat them.
    /// Most diagrams are small or hopeless, so that part shrinks.
    fn build_diagram(&self, analysis: &Analysis, context: &Context) -> Result<(), Stop> {
        let allowance = {
            let memory = self.memory();
            let mean = memory.tree_work / memory.tree_queries.max(1);
            let work = (memory.tree_work / 2).min(DIAGRAM_ADVANCE + memory.tree_work / 16);
            Allowance { work, nodes: mean / 4 }
        };
        let builder = self.builder.get_or_init(|| Mutex::new(Builder::new(&analysis.root)));
        // A thread that finds another at work on it goes on with its query.
        let Ok(mut slot) = builder.try_lock() else { return Ok(()) };
        let Some(builder) = slot.as_mut() else { return Ok(()) };
        if let Some(diagram) = builder.resume(&analysis.system, allowance, context)? {
            self.diagram.get_or_init(|| diagram);
            *slot = None;
        } else if builder.is_hopeless() {
            *slot = None;
        }
        Ok(())
    }

    fn by_tree(
        &self,
        analysis: &Analysis,
        query: &mut Query,
        context: &Context,
    ) -> Result<(), Stop> {
        let idle = self.memory().trees.pop();
        let mut tree = idle.unwrap_or_else(|| Tree::new(&analysis.system, &analysis.root));
        let start = tree.work();
        let ending = tree.solve(&analysis.system, query, context);
        let mut memory = self.memory();
        query.work += tree.work() - start;
        memory.tree_work += tree.work() - start;
        memory.tree_queries += 1;
        memory.trees.push(tree);
        ending
    }
}

impl Clone for Oracle {
    fn clone(&self) -> Self {
        Self { analysis: Arc::clone(&self.analysis), ..Self::default() }
    }
}

/// What an oracle remembers is no part of its program's identity.
impl PartialEq for Oracle {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl fmt::Debug for Oracle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Oracle").finish_non_exhaustive()
    }
}
