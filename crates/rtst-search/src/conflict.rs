//! Naming a few limits that cannot be met together, by a deletion filter (Chinneck and Dravnieks, 1991).

use std::time::{Duration, Instant};

use rtst_core::{Context, Error, Instance, Outcome, Status};

/// How long each trial may take. A limit whose trial runs out is named, needed or not.
const TRIAL: Duration = Duration::from_millis(500);

/// A message lists this many limits.
const MOST_NAMED: usize = 12;

type Solve = fn(&Instance, &Context) -> Result<Outcome, Error>;

/// Why an `instance` that has no plan has none, or `None` if it would have none without its limits either.
pub(crate) fn conflicting_limits(
    instance: &Instance,
    context: &Context,
    solve: Solve,
) -> Result<Option<String>, Error> {
    let is_infeasible = |kept: &[usize]| -> Result<bool, Error> {
        let limits = kept.iter().map(|&at| instance.limits()[at].clone()).collect();
        let end = Instant::now() + TRIAL;
        // With the widest gap, the first plan ends a trial.
        let trial = context
            .silent()
            .with_gap(1.0)
            .with_deadline(context.deadline().map_or(end, |own| own.min(end)));
        Ok(solve(&instance.clone().with_limits(limits)?, &trial)?.status == Status::Infeasible)
    };
    let mut kept: Vec<usize> = (0..instance.limits().len()).collect();
    // Limits go in blocks of falling size, since most of a long list are innocent.
    let mut block = kept.len();
    while block > 0 {
        let mut from = 0;
        while from < kept.len() && context.check().is_ok() {
            let rest = [&kept[..from], &kept[(from + block).min(kept.len())..]].concat();
            if is_infeasible(&rest)? { kept = rest } else { from += block }
        }
        block /= 2;
    }
    let mut labels: Vec<String> =
        kept.iter().take(MOST_NAMED).map(|&at| instance.limits()[at].label(at)).collect();
    labels
        .extend((kept.len() > MOST_NAMED).then(|| format!("and {} more", kept.len() - MOST_NAMED)));
    Ok(match &labels[..] {
        [] => None,
        [one] => Some(format!("no plan meets the limit {one}: loosen it")),
        many => Some(format!(
            "no plan meets these limits together: {}. Loosen one of them",
            many.join(", ")
        )),
    })
}
