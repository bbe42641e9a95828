//! The form in which a proof gives a mixture of completions.

use rtst_core::{Completions, Problem, Weighted};

/// A list of completions is plainer to check than shares. It is kept up to this many entries for each
/// item of the problem, and a little more.
const ENTRIES_PER_ITEM: usize = 4;
const FEW_ENTRIES: usize = 10_000;

/// The completions of `first_stage`, which ascends, in which each item has its share in `later`.
///
/// `solutions` are whole solutions with that mixture, if any are known. They are listed unless the list is
/// long and the problem can check the shares alone.
pub fn completions(
    problem: &dyn Problem,
    first_stage: &[usize],
    mut later: Vec<f64>,
    solutions: Option<Vec<Weighted>>,
) -> Completions {
    later.iter_mut().for_each(|share| *share = share.clamp(0.0, 1.0));
    let shares = (later.iter().copied().enumerate()).filter(|&(_, share)| share > 0.0).collect();
    first_stage.iter().for_each(|&item| later[item] = 1.0);
    let is_wanted = |solutions: &Vec<Weighted>| {
        let entries: usize = solutions.iter().map(|part| part.items.len()).sum();
        entries <= ENTRIES_PER_ITEM * later.len() + FEW_ENTRIES || !problem.is_mixture(&later)
    };
    let Some(mut mixture) = solutions.filter(is_wanted) else { return Completions::Shares(shares) };
    mixture.retain_mut(|part| {
        let size = part.items.len();
        part.items.retain(|item| first_stage.binary_search(item).is_err());
        part.weight > 0.0 && part.items.len() + first_stage.len() == size
    });
    let total: f64 = mixture.iter().map(|part| part.weight).sum();
    mixture.iter_mut().for_each(|part| part.weight /= total);
    Completions::Mixture(mixture)
}
