use rtst_core::Termination;

use super::*;

#[test]
fn the_nearest_point_of_a_line_is_found_with_its_dual() {
    let mut model = Model::new();
    let distance = model.continuous(1.0, 0.0, INF);
    let (x, y) = (model.continuous(0.0, -INF, INF), model.continuous(0.0, -INF, INF));
    model.add_cone(distance, vec![x, y]);
    model.constrain([(x, 3.0), (y, 4.0)], 10.0, INF);
    let answer = solve(&model);
    assert_close(answer.values.unwrap()[distance.index()], 2.0, 1e-8);
    assert_close(answer.bound, 2.0, 1e-8);
    assert_close(answer.duals[0], 0.2, 1e-6);
}

#[test]
fn a_cone_with_integers_matches_brute_force() {
    for seed in 0..60 {
        let (mut model, mut random) = (Model::new(), random(seed));
        let (items, scale) = (random.random_range(2..9), [1e-6, 1.0, 1e9][seed as usize % 3]);
        let costs: Vec<f64> = (0..items).map(|_| f64::from(random.random_range(1..5))).collect();
        let chosen: Vec<Var> = costs.iter().map(|cost| model.binary(cost * scale)).collect();
        let wanted = f64::from(random.random_range(1..items as u32));
        model.constrain(chosen.iter().map(|&var| (var, 1.0)), wanted, wanted);
        let factors: Vec<Vec<f64>> = (0..random.random_range(1..6))
            .map(|_| (0..items).map(|_| f64::from(random.random_range(-4..5))).collect())
            .collect();
        let axes: Vec<Var> = factors.iter().map(|_| model.continuous(0.0, -INF, INF)).collect();
        for (factor, &axis) in factors.iter().zip(&axes) {
            let terms = chosen.iter().copied().zip(factor.iter().copied());
            model.constrain(terms.chain([(axis, -1.0)]), 0.0, 0.0);
        }
        let length = model.continuous(scale, 0.0, INF);
        model.add_cone(length, axes);

        let norm =
            |point: &[f64]| factors.iter().map(|f| dot(f, point).powi(2)).sum::<f64>().sqrt();
        let feasible = corners(items).filter(|point| point.iter().sum::<f64>() == wanted);
        let optimum = feasible.map(|point| dot(&costs, &point) + norm(&point)).fold(INF, f64::min);
        let answer = solve(&model);
        assert_close(value(&model, &answer.values.unwrap()), scale * optimum, 1e-7);
        assert_close(answer.bound, scale * optimum, 1e-7);
    }
}

#[test]
fn a_cone_that_holds_no_whole_point_is_infeasible() {
    let mut model = Model::new();
    let radius = model.continuous(0.0, 0.7, 0.7);
    let mut off_centre = || {
        let (whole, axis) = (model.binary(1.0), model.continuous(0.0, -INF, INF));
        model.constrain([(whole, 1.0), (axis, -1.0)], 0.5, 0.5);
        axis
    };
    let axes = vec![off_centre(), off_centre()];
    model.add_cone(radius, axes);
    assert_eq!(solve(&model).termination, Termination::Infeasible);
}
