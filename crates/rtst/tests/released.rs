//! The paths by which the released crates re-export from one another.
//!
//! `cargo-semver-checks` sees one crate at a time, so it would not notice their loss. The imports
//! here fail to compile instead, and the test shows that each path still leads to the same type.

#![allow(deprecated, unused_imports)]

use std::any::TypeId;

mod root {
    use rtst::{
        AbsoluteBudget, BinaryProgram, BudgetGroup, CompactModel, Discrete, Ellipsoid,
        GroupBudgets, Hull, Polytope, RelativeBudget, Relaxation, Representatives, Selection,
        ShortestPath, SpanningTree, relaxation,
    };
    use rtst::{
        Answer, Cancel, Completions, Context, Error, Estimate, Halt, Instance, Invalid, Outcome,
        Plan, Problem, Progress, Purchase, Recourse, Rejection, Row, Scenario, Sense, Solver,
        Status, Stop, Structure, Termination, UncertaintySet, Verdict, Weighted, Worst, all_now,
        all_now_in_time, check, conformance, cost_of, dot, incremental, model, tolerance,
        two_stage, verify,
    };
}

mod binary {
    use rtst::binary::BinaryProgram;
}

mod generate {
    use rtst::generate::{ProblemKind, Recipe, SetKind, worst_case};
}

mod io {
    use rtst::io::{
        BadFile, Decimal, Dialect, Document, Error, Format, Goal, INSTANCE_SCHEMA, NamedModel,
        Prices, RESULT_SCHEMA, Recipe, SetChoice, Source, StoredPlan, Totals, extension,
        find_items, fingerprint, limits, read, read_instance, read_plan, read_prices,
        write_dated_table, write_instance, write_json, write_lp, write_mps, write_plan_table,
        write_price_table, write_result,
    };
}

mod path {
    use rtst::path::{Grid, ShortestPath, acyclic_route, fptas, rtst_core, rtst_uncertainty};
}

mod reductions {
    use rtst::reductions::{
        MinMaxPath, Reduction, Relation, SubsetSum, Target, VertexCover, from_subset_sum,
        from_vertex_cover, path_to_hull, path_to_polytope, to_ellipsoid, to_hull, to_linearized,
        to_polytope, to_problem,
    };
}

mod representatives {
    use rtst::representatives::{
        Grid, Representatives, evaluate, fptas, round, rtst_core, rtst_uncertainty, solve,
    };
}

mod selection {
    use rtst::selection::{
        Grid, Selection, evaluate, fptas, round, rtst_core, rtst_uncertainty, solve,
    };
}

mod tree {
    use rtst::tree::{SpanningTree, evaluate, rtst_core, rtst_uncertainty, solve};
}

mod uncertainty {
    use rtst::uncertainty::{
        AbsoluteBudget, BudgetGroup, Budgets, Discrete, Ellipsoid, GroupBudgets, History, Hull,
        Polytope, RelativeBudget, contains,
    };
}

/// Asserts that all of the types are one.
macro_rules! same {
    ($first:ty, $($other:ty),+) => {
        $(assert_eq!(TypeId::of::<$first>(), TypeId::of::<$other>(), stringify!($other));)+
    };
}

#[test]
fn each_path_leads_to_what_it_did() {
    same!(
        rtst_core::Instance,
        rtst::Instance,
        rtst_path::rtst_core::Instance,
        rtst_rs::rtst_core::Instance,
        rtst_selection::rtst_core::Instance,
        rtst_tree::rtst_core::Instance
    );
    same!(
        rtst_uncertainty::Hull,
        rtst::Hull,
        rtst::uncertainty::Hull,
        rtst_path::rtst_uncertainty::Hull,
        rtst_rs::rtst_uncertainty::Hull,
        rtst_selection::rtst_uncertainty::Hull,
        rtst_tree::rtst_uncertainty::Hull
    );
    same!(rtst_search::fptas::Grid, rtst_path::Grid, rtst_rs::Grid, rtst_selection::Grid);
    same!(rtst_binary::BinaryProgram, rtst::BinaryProgram, rtst::binary::BinaryProgram);
    same!(rtst_path::ShortestPath, rtst::ShortestPath, rtst::path::ShortestPath);
    same!(rtst_rs::Representatives, rtst::Representatives, rtst::representatives::Representatives);
    same!(rtst_selection::Selection, rtst::Selection, rtst::selection::Selection);
    same!(rtst_tree::SpanningTree, rtst::SpanningTree, rtst::tree::SpanningTree);
    same!(rtst_solve::CompactModel, rtst::CompactModel);
    same!(rtst_solve::Relaxation, rtst::Relaxation);
    same!(rtst_generate::Recipe, rtst::generate::Recipe);
    same!(rtst_io::Document, rtst::io::Document);
    same!(rtst_reductions::Reduction, rtst::reductions::Reduction);
    #[cfg(feature = "cbc")]
    same!(rtst_mip::Native, rtst::Native);
    assert_eq!(rtst_io::limits::MAX_ITEMS, rtst_core::check::MAX_ITEMS);
    assert_eq!(rtst_io::limits::MAX_NODES, rtst_core::check::MAX_NODES);
}

#[test]
fn the_simplex_method_solves_by_its_released_path() {
    use rtst_search::simplex::{Ending, Lp, Place, Simplex};
    let mut lp = Lp::default();
    let [cheap, dear] = [1.0, 2.0].map(|cost| lp.column(cost, 0.0, 1.0, Place::Lower));
    let row = lp.row([(cheap, 1.0), (dear, 1.0)], (1.5, f64::INFINITY), Place::Basic);
    let mut simplex = Simplex::new(lp);
    assert_eq!(simplex.solve(f64::INFINITY, 10, &rtst::Context::new()), Ok(Ending::Optimal));
    assert_eq!([simplex.objective(), simplex.value(dear), simplex.dual(row)], [2.0, 0.5, 2.0]);
    assert_eq!([cheap, dear].map(|at| simplex.column_place(at)), [Place::Upper, Place::Basic]);
}
