//! An uncertainty set of one's own, solved by every general method with no change to rtst.
//!
//! Freight to four towns goes by road or rail. Later prices follow one fuel index, which raises the cost
//! of the road and lowers that of rail. The figures are made up.

use rtst::model::{Model, Var};
use rtst::{Context, Halt, Instance, Method, Representatives, Scenario, Status};
use rtst::{UncertaintySet, Worst, dot};

/// centre + index × exposure, for an index between −1 and 1. A scenario's one coordinate is its index.
#[derive(Debug)]
struct FuelIndex {
    centre: Vec<f64>,
    exposure: Vec<f64>,
}

impl FuelIndex {
    fn costs(&self, index: f64) -> Vec<f64> {
        self.centre.iter().zip(&self.exposure).map(|(c, e)| c + index * e).collect()
    }
}

impl UncertaintySet for FuelIndex {
    fn items(&self) -> usize {
        self.centre.len()
    }

    fn floor(&self) -> Vec<f64> {
        self.centre.iter().zip(&self.exposure).map(|(c, e)| c - e.abs()).collect()
    }

    fn worst(&self, shares: &[f64], _: &Context) -> Result<Worst, Halt> {
        let index = dot(&self.exposure, shares).signum();
        Ok(Worst::new(Scenario::new(self.costs(index), vec![index]), Vec::new()))
    }

    fn ceiling(&self, shares: &[f64], _: &[f64]) -> f64 {
        dot(&self.centre, shares) + dot(&self.exposure, shares).abs()
    }

    fn admits(&self, scenario: &Scenario) -> Result<(), String> {
        let &[index] = &scenario.coordinates[..] else { return Err("it has no index".into()) };
        let expected = self.costs(index.clamp(-1.0, 1.0));
        let is_near = |(a, b): (&f64, &f64)| (a - b).abs() <= rtst::tolerance::MEMBERSHIP * a;
        match expected.iter().zip(&scenario.costs).all(is_near) {
            true => Ok(()),
            false => Err(format!("the index {index} gives other costs")),
        }
    }

    fn describe(&self, model: &mut Model, shares: &[Var], unit: f64) {
        let worst = model.continuous(1.0, 0.0, f64::INFINITY);
        for costs in [self.costs(-1.0), self.costs(1.0)] {
            let terms = shares.iter().zip(costs).map(|(&share, cost)| (share, -cost / unit));
            model.constrain(terms.chain([(worst, 1.0)]), 0.0, f64::INFINITY);
        }
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Road, then rail, for the first two towns. The other two have only a road.
    let towns = Representatives::new(6, vec![vec![0, 1], vec![2, 3], vec![4], vec![5]])?;
    let fuel = FuelIndex {
        centre: vec![100.0, 110.0, 80.0, 95.0, 60.0, 70.0],
        exposure: vec![30.0, -10.0, 25.0, -15.0, 20.0, 30.0],
    };
    let context = rtst::context().with_gap(1e-6);
    rtst::conformance::check_set(&fuel, &context)?;

    let instance = Instance::new(towns, vec![120.0, 125.0, 100.0, 105.0, 75.0, 78.0], fuel)?;
    let best = rtst::solve(&instance, Method::Enumerate, &context)?.plan.ok_or("no plan")?;
    println!(
        "Contract {:?} now. The worst index is {:.2}.",
        best.first_stage, best.worst_scenario.coordinates[0]
    );

    for method in rtst::applicable(&instance, &context) {
        let outcome = rtst::solve(&instance, method, &context)?;
        let (status, promise) = (outcome.status, outcome.guarantee.unwrap_or(1.0));
        let ratio = outcome.plan.ok_or("no plan")?.value / best.value;
        println!("{method:<11} costs {ratio:.3} times the optimum, and promises {promise:.3}");
        assert!((1.0 - 1e-5..=promise + 1e-5).contains(&ratio));
        assert!(!method.is_exact() || status == Status::Optimal);
    }
    Ok(())
}

#[test]
fn every_general_method_solves_a_users_own_set() {
    main().unwrap();
}
