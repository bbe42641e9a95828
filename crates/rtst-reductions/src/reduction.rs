//! What every reduction gives: an instance, how the optima relate, and the way back.

use std::fmt;
use std::sync::Arc;

use rtst_core::{Instance, Invalid};

/// reduced optimum = `scale` × source optimum + `offset`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Relation {
    /// The factor on the source's optimum. It is positive.
    pub scale: f64,
    /// What the reduced instance costs besides.
    pub offset: f64,
}

impl Relation {
    pub(crate) const EQUAL: Self = Self { scale: 1.0, offset: 0.0 };

    /// The reduced instance's value for the `source` problem's.
    pub fn reduced(self, source: f64) -> f64 {
        self.scale * source + self.offset
    }

    /// The source problem's value for the `reduced` instance's.
    pub fn source(self, reduced: f64) -> f64 {
        (reduced - self.offset) / self.scale
    }
}

/// Takes a first stage, whose items exist and ascend, to a solution of the source problem.
type Back = dyn Fn(&[usize]) -> Result<Vec<usize>, Invalid> + Send + Sync;

/// An instance that is as hard as the problem that it was built from.
///
/// [`Display`](fmt::Display) shows it as a table, to be read beside the proof.
#[derive(Clone)]
pub struct Reduction {
    instance: Instance,
    relation: Relation,
    results: Vec<&'static str>,
    /// What the source problem minimizes, in words.
    objective: &'static str,
    back: Arc<Back>,
}

impl Reduction {
    pub(crate) fn new(
        result: &'static str,
        instance: Instance,
        relation: Relation,
        objective: &'static str,
        back: impl Fn(&[usize]) -> Result<Vec<usize>, Invalid> + Send + Sync + 'static,
    ) -> Self {
        Self { instance, relation, results: vec![result], objective, back: Arc::new(back) }
    }

    /// The instance that was built.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// How its optimum follows from the source problem's.
    pub fn relation(&self) -> Relation {
        self.relation
    }

    /// The paper's results that were applied, and the relation between the optima, in a sentence.
    pub fn statement(&self) -> String {
        let Relation { scale, offset } = self.relation;
        let plus = if offset == 0.0 { String::new() } else { format!("{offset} + ") };
        let times = if scale == 1.0 { String::new() } else { format!("{scale} × ") };
        format!("{}: the optimum is {plus}{times}{}.", self.results.join(", then "), self.objective)
    }

    /// The solution of the source problem that `first_stage` stands for, ascending.
    ///
    /// If the first stage costs v at worst, the solution costs at most
    /// [`relation().source(v)`](Relation::source). So an optimal first stage gives an optimal
    /// solution. Each reduction says what its solutions list.
    pub fn map_back(&self, first_stage: &[usize]) -> Result<Vec<usize>, Invalid> {
        (self.back)(&self.instance.check_first_stage(first_stage)?)
    }

    /// Reduces this reduction's instance further by `step`. The result maps back through both.
    pub fn then<E>(self, step: impl FnOnce(&Instance) -> Result<Self, E>) -> Result<Self, E> {
        let next = step(&self.instance)?;
        let relation = Relation {
            scale: next.relation.scale * self.relation.scale,
            offset: next.relation.reduced(self.relation.offset),
        };
        let (first, second) = (self.back, next.back);
        Ok(Self {
            instance: next.instance,
            relation,
            results: [self.results, next.results].concat(),
            objective: self.objective,
            back: Arc::new(move |first_stage| first(&second(first_stage)?)),
        })
    }
}

impl fmt::Debug for Reduction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reduction")
            .field("results", &self.results)
            .field("relation", &self.relation)
            .field("instance", &self.instance)
            .finish_non_exhaustive()
    }
}
