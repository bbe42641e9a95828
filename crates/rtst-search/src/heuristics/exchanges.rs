//! Exchanges: the best plan, with one or two items moved to where a node's point has them.

use rtst_core::Halt;

use crate::bounds::bound::Relaxed;
use crate::choice::Choice;
use crate::presolve::Presolved;

/// How many items are tried alone on each side, and how many of those in pairs.
const SINGLES: usize = 8;
const PAIRS: usize = 3;

/// Hands `attempt` neighbours of the best plan, until one of them is better.
pub(super) fn exchange(
    presolved: &Presolved,
    relaxed: &Relaxed,
    attempt: &dyn Fn(&[usize]) -> Result<(), Halt>,
) -> Result<(), Halt> {
    let (incumbent, value) = (presolved.job.incumbent, presolved.job.incumbent.value());
    let Some(best) = incumbent.first_stage().and_then(|best| presolved.exactly(&best)) else {
        return Ok(());
    };
    let mut pulls: Vec<f64> =
        best.iter().map(|&choice| -f64::from(choice == Choice::Now)).collect();
    relaxed.shares.iter().for_each(|share| pulls[share.item] += share.now);
    let [joining, leaving] = [1.0, -1.0].map(|sign| {
        let mut items: Vec<usize> =
            (0..pulls.len()).filter(|&item| sign * pulls[item] > 0.1).collect();
        items.sort_by(|&a, &b| (sign * pulls[b]).total_cmp(&(sign * pulls[a])));
        items.truncate(SINGLES);
        items
    });
    let singles = leaving.iter().chain(&joining).map(|&item| [item, item]);
    let pairs =
        joining.iter().take(PAIRS).flat_map(|&a| leaving.iter().take(PAIRS).map(move |&b| [a, b]));
    for moved in singles.chain(pairs).take_while(|_| incumbent.value() >= value) {
        let is_bought = |item: &usize| (best[*item] == Choice::Now) != moved.contains(item);
        attempt(&(0..best.len()).filter(is_bought).collect::<Vec<_>>())?;
    }
    Ok(())
}
