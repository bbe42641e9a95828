//! A source problem's solution in its own words.

use rtst::cost_of;
use rtst::decide::text;
use rtst::io::Document;
use rtst::reductions::{MinMaxPath, SubsetSum};

/// The problem that a reduction started from.
pub(super) enum Question {
    SubsetSum(SubsetSum),
    VertexCover,
    Instance(Box<Document>),
    MinMaxPath(MinMaxPath),
}

impl Question {
    /// What `solution` costs in the source problem. An instance's first stage costs what it does
    /// in the reduced one, or less, so it takes `ceiling`.
    pub(super) fn cost(&self, solution: &[usize], ceiling: f64) -> f64 {
        match self {
            Self::SubsetSum(source) => sum(source, solution).abs_diff(source.target()) as f64,
            Self::VertexCover => solution.len() as f64,
            Self::Instance(_) => ceiling,
            Self::MinMaxPath(source) => {
                let costs = source.scenarios().iter().map(|costs| cost_of(solution, costs));
                costs.fold(0.0, f64::max)
            }
        }
    }

    /// Whether every solution costs a whole number, so that a bound may be rounded up.
    pub(super) fn has_whole_costs(&self) -> bool {
        matches!(self, Self::SubsetSum(_) | Self::VertexCover)
    }

    /// `solution`, which costs `cost`, in a sentence.
    pub(super) fn describe(&self, solution: &[usize], cost: f64) -> String {
        let listed = |name: &dyn Fn(usize) -> String| {
            format!("{{{}}}", solution.iter().map(|&at| name(at)).collect::<Vec<_>>().join(", "))
        };
        let shown = text::amount(cost);
        match self {
            Self::SubsetSum(source) => {
                let numbers = listed(&|at| source.numbers()[at].to_string());
                let miss = if cost == 0.0 { "is".into() } else { format!("is {shown} away from") };
                format!(
                    "The sum of {numbers} is {}, which {miss} the target.",
                    sum(source, solution)
                )
            }
            Self::VertexCover => {
                format!("{} is a vertex cover of size {shown}.", listed(&|at| at.to_string()))
            }
            Self::Instance(source) => {
                let items = listed(&|item| text::printable(&source.item_name(item)));
                format!("Buying {items} now costs the source at most {shown}.")
            }
            Self::MinMaxPath(source) => {
                let arcs = source.graph().arcs();
                let path = listed(&|arc| format!("{}-{}", arcs[arc].0, arcs[arc].1));
                format!("The path {path} costs {shown} in its worst scenario.")
            }
        }
    }
}

fn sum(source: &SubsetSum, places: &[usize]) -> u64 {
    places.iter().map(|&at| source.numbers()[at]).sum()
}
