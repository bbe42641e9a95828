//! Our own problems and sets pass the conformance suite, and faulty ones do not.

use rtst::conformance::{Violation, check_problem, check_set};
use rtst::model::{Model, Var};
use rtst::{Halt, Hull, Problem, Scenario, Selection, UncertaintySet, Worst};

use crate::*;

#[test]
fn every_problem_and_every_set_conforms() {
    for (case, instance) in tiny(3).chain(tenders(3)).chain(generated(10)) {
        assert_eq!(check_problem(instance.problem(), &context()), Ok(()), "{case}");
        assert_eq!(check_set(instance.set(), &context()), Ok(()), "{case}");
    }
}

/// A problem or set that is wrong in the named method alone.
#[derive(Debug)]
struct Faulty<T>(T, &'static str);

impl Problem for Faulty<Selection> {
    fn items(&self) -> usize {
        self.0.items()
    }

    fn is_solution(&self, items: &[usize]) -> bool {
        self.0.is_solution(items)
    }

    fn cheapest(
        &self,
        costs: &[f64],
        forced: &[usize],
        context: &Context,
    ) -> Result<Option<Vec<usize>>, Halt> {
        self.0.cheapest(costs, if self.1 == "cheapest" { &[] } else { forced }, context)
    }

    fn describe(&self, model: &mut Model, chosen: &[Var]) {
        let slack = match self.1 {
            "describe" => 1.0,
            "is_integral" => 0.5,
            _ => 0.0,
        };
        let p = self.0.p() as f64;
        model.constrain(chosen.iter().map(|&item| (item, 1.0)), p - slack, p + slack);
    }

    fn is_integral(&self) -> bool {
        true
    }

    fn is_mixture(&self, _: &[f64]) -> bool {
        self.1 == "is_mixture"
    }
}

impl UncertaintySet for Faulty<Hull> {
    fn items(&self) -> usize {
        self.0.items()
    }

    fn floor(&self) -> Vec<f64> {
        self.0.floor().iter().map(|floor| floor + f64::from(self.1 == "floor")).collect()
    }

    fn worst(&self, shares: &[f64], context: &Context) -> Result<Worst, Halt> {
        let is_lazy = self.1 == "worst" && shares[0] > 0.0;
        self.0.worst(if is_lazy { &[0.0, 1.0] } else { shares }, context)
    }

    fn ceiling(&self, shares: &[f64], prices: &[f64]) -> f64 {
        self.0.ceiling(shares, prices) * if self.1 == "ceiling" { 0.9 } else { 1.0 }
    }

    fn admits(&self, scenario: &Scenario) -> Result<(), String> {
        if self.1 == "admits" { Ok(()) } else { self.0.admits(scenario) }
    }

    fn describe(&self, model: &mut Model, shares: &[Var], unit: f64) {
        self.0.describe(model, shares, if self.1 == "describe" { 1.0 } else { unit });
    }
}

fn assert_blames(result: Result<(), Violation>, faulty: &str) {
    assert!(
        matches!(result, Err(Violation::Broken { method, .. }) if method == faulty),
        "{result:?}"
    );
}

#[test]
fn a_faulty_problem_is_told_which_method_is_wrong() {
    for method in ["cheapest", "describe", "is_integral", "is_mixture"] {
        assert_blames(
            check_problem(&Faulty(Selection::new(5, 2).unwrap(), method), &context()),
            method,
        );
    }
}

#[test]
fn a_faulty_set_is_told_which_method_is_wrong() {
    let hull = Hull::new(vec![vec![4.0, 1.0], vec![2.0, 3.0]]).unwrap();
    for method in ["floor", "worst", "ceiling", "admits", "describe"] {
        assert_blames(check_set(&Faulty(hull.clone(), method), &context()), method);
    }
}
