//! Recipes give solvable instances of the size asked for, and never change.

use rtst_core::{Context, Instance, dot};
use rtst_generate::{ProblemKind, Recipe, SetKind, worst_case};
use rtst_path::ShortestPath;
use rtst_uncertainty::Ellipsoid;

fn recipes(size: usize) -> impl Iterator<Item = Recipe> {
    let with_each_set =
        move |&problem| SetKind::ALL.iter().map(move |&set| Recipe::new(problem, set, size));
    ProblemKind::ALL.iter().flat_map(with_each_set)
}

/// Every number of an instance: its prices, and the rows of its problem and its set.
fn numbers(instance: &Instance) -> Vec<f64> {
    let mut model = rtst_core::model::Model::new();
    let vars: Vec<_> = instance.first_stage_costs().iter().map(|&now| model.binary(now)).collect();
    instance.problem().describe(&mut model, &vars);
    instance.set().describe(&mut model, &vars, 1.0);
    let terms = model.constraints().iter().flat_map(|row| &row.terms);
    let terms = terms.flat_map(|&(var, weight)| [var.index() as f64, weight]);
    model.columns().iter().map(|column| column.cost).chain(terms).collect()
}

#[test]
fn every_size_is_met_or_rounded_down_by_less_than_two_thirds() {
    for size in (8..130).chain([1000, 4321]) {
        for recipe in recipes(size) {
            let items = recipe.build().unwrap().items();
            assert!(items <= size && 3 * items > size, "{recipe:?} has {items} items");
        }
    }
}

#[test]
fn every_problem_has_a_solution() {
    for (seed, size) in (0..).zip(8..80) {
        for &problem in ProblemKind::ALL {
            let instance =
                Recipe::new(problem, SetKind::Hull, size).with_seed(seed).build().unwrap();
            let solution = match problem {
                ProblemKind::Cover => (0..size).collect(),
                ProblemKind::Assignment => {
                    (0..instance.items()).step_by(size.isqrt() + 1).collect()
                }
                _ => {
                    let costs = instance.first_stage_costs();
                    instance.problem().cheapest(costs, &[], &Context::new()).unwrap().unwrap()
                }
            };
            assert!(instance.problem().is_solution(&solution), "{problem} of size {size}");
        }
    }
}

#[test]
fn layers_have_no_cycles_and_grids_do() {
    let form = |problem| {
        let instance = Recipe::new(problem, SetKind::Hull, 90).build().unwrap();
        let route = instance.problem_as::<ShortestPath>().unwrap();
        (route.is_acyclic(), route.allows_cycles())
    };
    assert_eq!(form(ProblemKind::Layered), (true, false));
    assert_eq!(form(ProblemKind::Grid), (false, false));
    assert_eq!(form(ProblemKind::GridFlow), (false, true));
}

#[test]
fn the_seed_and_nothing_else_decides_the_numbers() {
    for recipe in recipes(30) {
        let of_seed = |seed| numbers(&recipe.with_seed(seed).build().unwrap());
        assert_eq!(of_seed(5), of_seed(5));
        assert_ne!(of_seed(5), of_seed(5 + (1 << 40)));
    }
}

/// A change that fails here breaks every citation of an instance by its recipe.
#[test]
fn a_recipe_gives_the_instance_that_it_gave_in_every_release() {
    let pairs = ProblemKind::ALL.iter().zip(SetKind::ALL.iter().cycle());
    let fingerprints = pairs.map(|(&problem, &set)| {
        let instance = Recipe::new(problem, set, 50).with_seed(1).build().unwrap();
        format!("{problem} {set} {}\n", rtst_io::fingerprint(&instance).unwrap())
    });
    insta::assert_snapshot!(fingerprints.collect::<String>(), @r"
    selection absolute-budget 3c6a8e71e4f7c91b
    representatives relative-budget 5d457904dd842f8b
    layered group-budgets 33dd664eebc05503
    grid polytope 837be6119d1d1399
    grid-flow hull dd7f74ec81feea21
    tree ellipsoid 6787e78847e1daf7
    assignment discrete 947995e7e3f29349
    cover absolute-budget 16ae0e6f1202d2a9
    ");
}

#[test]
fn a_larger_budget_keeps_the_prices_now_and_makes_the_adversary_stronger() {
    for &set in SetKind::ALL.iter().filter(|&&set| set != SetKind::Polytope) {
        let recipe = Recipe::new(ProblemKind::Selection, set, 60).with_dimension(1);
        let [weak, strong] = [0.1, 0.6].map(|budget| recipe.with_budget(budget).build().unwrap());
        let all = vec![1.0; 60];
        let worst = |instance: &Instance| {
            dot(&instance.set().worst(&all, &Context::new()).unwrap().scenario.costs, &all)
        };
        assert_eq!(weak.first_stage_costs(), strong.first_stage_costs());
        assert!(worst(&weak) < worst(&strong), "{set}");
    }
}

#[test]
fn no_budget_takes_an_ellipsoid_below_zero() {
    let recipe = Recipe::new(ProblemKind::Selection, SetKind::Ellipsoid, 2000).with_budget(1.0);
    assert!(!recipe.build().unwrap().set_as::<Ellipsoid>().unwrap().is_cut_at_zero());
}

#[test]
fn bad_parameters_are_refused_by_name() {
    let recipe = |set, size| Recipe::new(ProblemKind::Grid, set, size);
    for (recipe, place) in [
        (recipe(SetKind::Hull, 7), "size"),
        (recipe(SetKind::Hull, usize::MAX), "size"),
        (recipe(SetKind::Hull, 9).with_budget(1.5), "budget"),
        (recipe(SetKind::Hull, 9).with_budget(f64::NAN), "budget"),
        (recipe(SetKind::Hull, 9).with_dimension(0), "dimension"),
        (recipe(SetKind::Hull, 9).with_dimension(usize::MAX), "dimension"),
        (recipe(SetKind::AbsoluteBudget, 9).with_dimension(2), "dimension"),
    ] {
        assert_eq!(recipe.build().unwrap_err().place, place);
    }
    assert_eq!(worst_case::fan_under_budget(0).unwrap_err().place, "routes");
    assert_eq!(worst_case::tight_selection_rounding(0.0).unwrap_err().place, "margin");
    assert_eq!(worst_case::coarse_grid(2).unwrap_err().place, "size");
    assert!("box".parse::<SetKind>().unwrap_err().cause.contains("ellipsoid"));
    assert_eq!("group_budgets".parse(), Ok(SetKind::GroupBudgets));
}
