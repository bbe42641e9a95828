//! The dual ratio test, with bound flips and Harris's tolerance.

use super::lp::{DUAL_SLACK, PRIMAL_SLACK};

/// A variable whose reduced cost the dual step drives towards zero.
#[derive(Clone, Copy, Debug)]
pub(super) struct Blocker {
    pub(super) variable: u32,
    /// The step at which it reaches zero, and the size of its entry in the pivot row.
    pub(super) ratio: f64,
    pub(super) size: f64,
    /// How much of the leaving variable's violation a flip of this one removes.
    pub(super) relief: f64,
}

/// Chooses the variable that enters. It returns that one, and how many blockers, which it has moved
/// to the front, flip on the way. There is none if all flips together leave some `violation`.
pub(super) fn choose(blockers: &mut [Blocker], mut violation: f64) -> Option<(Blocker, usize)> {
    let largest = blockers.iter().fold(0.0, |most: f64, blocker| most.max(blocker.size));
    let (mut passed, mut previous) = (0, None::<(Blocker, usize)>);
    let (mut window, mut batch) = (0, 8);
    while passed < blockers.len() {
        if passed >= window {
            window = bring_forward(blockers, passed, batch);
            batch *= 4;
        }
        let group = &mut blockers[passed..window];
        let limit = group.iter().map(|b| b.ratio + DUAL_SLACK / b.size).fold(f64::MAX, f64::min);
        let mut count = 0;
        for at in 0..group.len() {
            if group[at].ratio <= limit {
                group.swap(count, at);
                count += 1;
            }
        }
        let best = *group[..count].iter().max_by(|a, b| a.size.total_cmp(&b.size))?;
        violation -= group[..count].iter().map(|blocker| blocker.relief).sum::<f64>();
        let is_sound = best.size >= 1e-5 * largest;
        if violation <= PRIMAL_SLACK {
            return Some(previous.filter(|_| !is_sound).unwrap_or((best, passed)));
        }
        previous = if is_sound { Some((best, passed)) } else { previous };
        passed += count;
    }
    None
}

/// Moves about `batch` blockers of least ratio to `from`, with all that tie, and returns their end.
fn bring_forward(blockers: &mut [Blocker], from: usize, batch: usize) -> usize {
    let rest = &mut blockers[from..];
    if rest.len() <= 2 * batch {
        return blockers.len();
    }
    let last = rest.select_nth_unstable_by(batch, |a, b| a.ratio.total_cmp(&b.ratio)).1.ratio;
    let mut end = batch + 1;
    for at in batch + 1..rest.len() {
        if rest[at].ratio <= last + DUAL_SLACK {
            rest.swap(end, at);
            end += 1;
        }
    }
    from + end
}
