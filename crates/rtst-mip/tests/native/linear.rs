use rtst_core::{Error, Termination};

use super::*;

#[test]
fn an_empty_model_has_an_optimum_of_zero() {
    let answer = solve(&Model::new());
    assert_eq!((answer.termination, answer.bound), (Termination::Optimal, 0.0));
    assert_eq!(answer.values, Some(vec![]));
}

#[test]
fn a_model_without_coefficients_is_solved_by_its_bounds() {
    let mut model = Model::new();
    let (_, _, _) = (model.continuous(2.0, -1.0, INF), model.binary(-1.0), model.binary(0.0));
    model.constrain([], -1.0, 0.0);
    assert_eq!(solve(&model).values, Some(vec![-1.0, 1.0, 0.0]));
    model.constrain([], 1.0, INF);
    assert_eq!(solve(&model).termination, Termination::Infeasible);
}

#[test]
fn repeated_terms_add_up() {
    for integer in [false, true] {
        let mut model = Model::new();
        let (x, y) = (model.continuous(1.0, 0.0, 9.0), model.continuous(1.0, 0.0, 9.0));
        model.column_mut(x).integer = integer;
        model.constrain([(x, 1.0), (y, 5.0), (x, 2.0), (y, -5.0)], 6.0, INF);
        assert_eq!(solve(&model).values, Some(vec![2.0, 0.0]));
    }
}

#[test]
fn unbounded_and_infeasible_are_told_apart() {
    for (integer, cone) in [(false, false), (true, false), (false, true), (true, true)] {
        let mut model = Model::new();
        let (ray, slack) = (model.continuous(-1.0, 0.0, INF), model.continuous(0.0, 0.0, INF));
        let (x, y) = (model.binary(1.0), model.binary(1.0));
        [x, y].into_iter().for_each(|var| model.column_mut(var).integer = integer);
        model.constrain([(ray, 1.0), (slack, -1.0), (x, 1.0)], -INF, 1.0);
        if cone {
            model.add_cone(slack, vec![x, y]);
        }
        assert_eq!(solve(&model).termination, Termination::Unbounded);
        model.constrain([(x, 1.0), (y, 1.0)], 3.0, INF);
        assert_eq!(solve(&model).termination, Termination::Infeasible);
    }
}

#[test]
fn duals_prove_the_optimum_at_every_scale() {
    for seed in 0..600 {
        let (mut model, mut random) = (Model::new(), random(seed));
        let scale = [1e-9, 1.0, 1e12][seed as usize % 3];
        let vars: Vec<Var> = (0..random.random_range(1..9))
            .map(|_| model.continuous(scale * f64::from(random.random_range(-5..6)), -2.0, 3.0))
            .collect();
        for _ in 0..random.random_range(1..7) {
            let unit = [1e-8, 1.0, 1e9][random.random_range(0..3)];
            let terms = vars.iter().map(|&var| (var, unit * f64::from(random.random_range(-3..4))));
            let terms: Vec<_> = terms.collect();
            let at_one: f64 = terms.iter().map(|&(_, a)| a).sum::<f64>();
            let (below, above) = [(0.0, 0.0), (1.0, INF), (INF, 2.0)][random.random_range(0..3)];
            if terms.iter().any(|&(_, a)| a != 0.0) {
                model.constrain(terms, at_one - below * unit, at_one + above * unit);
            }
        }
        // A cone that never binds sends the model to Clarabel.
        if seed % 2 == 1 {
            let length = model.continuous(0.0, 20.0, 20.0);
            model.add_cone(length, vars);
        }
        let answer = solve(&model);
        let optimum = value(&model, answer.values.as_ref().unwrap());
        assert!((lagrangian(&model, &answer.duals) - optimum).abs() < 1e-6 * scale, "seed {seed}");
        assert!((answer.bound - optimum).abs() < 1e-6 * scale, "seed {seed}: {answer:?} {optimum}");
    }
}

/// The bound that `duals` give on a model whose variables have finite bounds.
fn lagrangian(model: &Model, duals: &[f64]) -> f64 {
    let mut costs: Vec<f64> = model.columns().iter().map(|column| column.cost).collect();
    let mut bound = 0.0;
    for (row, &dual) in model.constraints().iter().zip(duals) {
        let side = if dual > 0.0 { row.lower } else { row.upper };
        if side.is_finite() {
            bound += dual * side;
            row.terms.iter().for_each(|&(var, a)| costs[var.index()] -= dual * a);
        }
    }
    let least =
        costs.iter().zip(model.columns()).map(|(cost, c)| (cost * c.lower).min(cost * c.upper));
    bound + least.sum::<f64>()
}

#[test]
fn a_malformed_model_is_an_error() {
    let mut model = Model::new();
    let foreign = Model::new().binary(0.0);
    model.constrain([(foreign, 1.0)], 0.0, 1.0);
    assert!(matches!(context().solve(&model, 0.0), Err(Error::Unsupported(_))));
    model.binary(f64::NAN);
    assert!(matches!(context().solve(&model, 0.0), Err(Error::Numerical(_))));
}
