//! Linear programs with integers, by CBC's branch and cut.

use std::ffi::{CStr, CString};
use std::sync::Arc;

use coin_cbc::raw::{self, SecondaryStatus};
use rtst_core::{Answer, Context, Error, Termination};

use crate::program::Program;
use crate::watch::Watch;
use crate::{bridge, watch};

type Settings = &'static [(&'static CStr, &'static CStr)];

/// Silence, tight tolerances, and none of the steps that are known to lose optima: preprocessing,
/// probing, and the restart, which preprocesses.
const ALWAYS: Settings = &[
    (c"log", c"0"),
    (c"slog", c"0"),
    (c"strategy", c"0"),
    (c"preprocess", c"off"),
    (c"increment", c"1e-6"),
    (c"allowableGap", c"0"),
    (c"integerTolerance", c"1e-9"),
    (c"primalTolerance", c"1e-9"),
    (c"cuts", c"off"),
    (c"heuristics", c"off"),
];

/// For the small 0-1 programs that an oracle solves by the hundred: a few rounds of cheap cuts.
const LIGHT: Settings = &[
    (c"knapsackCuts", c"root"),
    (c"mixedIntegerRoundingCuts", c"root"),
    (c"passCuts", c"10"),
    (c"roundingHeuristic", c"on"),
];

/// The most variables of a 0-1 program that counts as small.
const SMALL: usize = 500;

/// For all other programs: more cuts, and heuristics for an early incumbent.
const THOROUGH: Settings = &[
    (c"knapsackCuts", c"ifmove"),
    (c"mixedIntegerRoundingCuts", c"ifmove"),
    (c"gomoryCuts", c"root"),
    (c"flowCoverCuts", c"root"),
    (c"passCuts", c"10"),
    (c"roundingHeuristic", c"on"),
    (c"DivingCoefficient", c"on"),
];

/// Solves `program`, which has integers and no cones, to the relative `gap`.
pub(crate) fn solve(program: &Arc<Program>, gap: f64, context: &Context) -> Result<Answer, Error> {
    watch::run(program, context, move |program, watch| {
        let is_light = program.costs.len() <= SMALL.min(program.integers.len());
        search(program, gap, if is_light { LIGHT } else { THOROUGH }, watch)
            .or_else(|| search(program, gap, &[], watch))
            .ok_or_else(|| Error::Numerical("CBC found no point that meets the rows".into()))
    })
}

/// One run of CBC on a model of its own. There is `None` if it gave up or its point is not feasible.
fn search(program: &Program, gap: f64, settings: Settings, watch: &Watch) -> Option<Answer> {
    if watch.stop().is_some() {
        return None;
    }
    let mut cbc = load(program);
    for (name, value) in ALWAYS.iter().chain(settings) {
        cbc.set_parameter(name, value);
    }
    cbc.set_parameter(c"ratioGap", &CString::new(format!("{gap:e}")).ok()?);
    bridge::cbc_solve(cbc, watch, |cbc| {
        if cbc.is_proven_optimal() {
            let point = program.accept(cbc.col_solution())?;
            watch.found(&point);
            // A stop on the gap also counts as proven optimal.
            let has_gap = cbc.secondary_status() == SecondaryStatus::StoppedOnGap;
            let bound = if has_gap { cbc.best_possible_value() } else { cbc.obj_value() };
            return Some(program.answer(Termination::Optimal, Some(point), bound));
        }
        let has_no_optimum = cbc.is_proven_infeasible() || cbc.is_continuous_unbounded();
        has_no_optimum.then(|| crate::no_optimum(program))
    })
}

fn load(program: &Program) -> raw::Model {
    let matrix = program.by_column();
    let mut cbc = raw::Model::new();
    cbc.set_log_level(0);
    cbc.load_problem(
        program.costs.len(),
        program.rows.len(),
        &matrix.starts,
        &matrix.indices,
        &matrix.entries,
        Some(&program.lower),
        Some(&program.upper),
        Some(&program.costs),
        Some(&matrix.row_lower),
        Some(&matrix.row_upper),
    );
    cbc.set_obj_sense(raw::Sense::Minimize);
    for &column in &program.integers {
        cbc.set_integer(column);
    }
    cbc
}
