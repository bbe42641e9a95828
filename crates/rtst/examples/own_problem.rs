//! A problem of one's own, solved by every general method with no change to rtst.
//!
//! A night watch must be covered from hour 0 to hour 8 by back-to-back shifts. A shift can be booked
//! now, or later at an uncertain rate. The figures are made up.

use rtst::model::{Model, Var};
use rtst::{Context, Halt, Instance, Method, Problem, RelativeBudget, Status};

/// Shifts `(start, end)` of which a solution covers each hour exactly once.
#[derive(Debug)]
struct Roster {
    hours: usize,
    shifts: Vec<(usize, usize)>,
}

impl Roster {
    fn on_duty(&self, hour: usize) -> impl Iterator<Item = usize> {
        (0..self.shifts.len())
            .filter(move |&at| (self.shifts[at].0..self.shifts[at].1).contains(&hour))
    }
}

impl Problem for Roster {
    fn items(&self) -> usize {
        self.shifts.len()
    }

    fn is_solution(&self, items: &[usize]) -> bool {
        let staff = |hour| self.on_duty(hour).filter(|shift| items.contains(shift)).count();
        (0..self.hours).all(|hour| staff(hour) == 1)
    }

    /// A dynamic program over the hours, without the shifts that overlap a forced one.
    fn cheapest(
        &self,
        costs: &[f64],
        forced: &[usize],
        _: &Context,
    ) -> Result<Option<Vec<usize>>, Halt> {
        let mut best: Vec<Option<(f64, Vec<usize>)>> = vec![None; self.hours + 1];
        best[0] = Some((0.0, Vec::new()));
        for hour in 0..self.hours {
            let Some((cost, roster)) = best[hour].clone() else { continue };
            for (shift, &(start, end)) in self.shifts.iter().enumerate() {
                let overlaps = |&at: &usize| self.shifts[at].0 < end && start < self.shifts[at].1;
                let is_free = !forced.iter().any(|at| *at != shift && overlaps(at));
                let known = best[end].as_ref().map_or(f64::INFINITY, |known| known.0);
                if start == hour && is_free && cost + costs[shift] < known {
                    best[end] = Some((cost + costs[shift], [&roster[..], &[shift]].concat()));
                }
            }
        }
        Ok(best.pop().flatten().map(|(_, mut roster)| {
            roster.sort_unstable();
            roster
        }))
    }

    fn describe(&self, model: &mut Model, chosen: &[Var]) {
        for hour in 0..self.hours {
            model.constrain(self.on_duty(hour).map(|shift| (chosen[shift], 1.0)), 1.0, 1.0);
        }
    }

    /// Each shift's hours are consecutive, which makes the rows totally unimodular.
    fn is_integral(&self) -> bool {
        true
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let shifts = vec![(0, 4), (4, 8), (0, 3), (3, 8), (0, 2), (2, 4), (4, 6), (6, 8), (3, 6)];
    let roster = Roster { hours: 8, shifts };
    let context = rtst::context().with_gap(1e-6);
    rtst::conformance::check_problem(&roster, &context)?;

    let now = vec![130.0, 190.0, 105.0, 230.0, 75.0, 80.0, 100.0, 95.0, 140.0];
    let usual = vec![110.0, 110.0, 85.0, 140.0, 60.0, 65.0, 60.0, 55.0, 85.0];
    let rise = vec![90.0, 90.0, 70.0, 110.0, 50.0, 50.0, 50.0, 50.0, 70.0];
    let instance = Instance::new(roster, now, RelativeBudget::new(usual, rise, 1.5)?)?;

    let optimum = rtst::solve(&instance, Method::Auto, &context)?.plan.ok_or("no plan")?.value;
    for method in rtst::applicable(&instance, &context) {
        let outcome = rtst::solve(&instance, method, &context)?;
        let plan = outcome.plan.ok_or("no plan")?;
        println!(
            "{method:<11} books {:?} now, and costs {:.2} at worst",
            plan.first_stage, plan.value
        );
        assert!(!method.is_exact() || outcome.status == Status::Optimal);
        assert!(plan.value <= outcome.guarantee.unwrap_or(1.0) * optimum * (1.0 + 1e-5));
    }
    Ok(())
}

#[test]
fn every_general_method_solves_a_users_own_problem() {
    main().unwrap();
}
