//! The experiments. Apart from the column `seconds`, each table is the same on every run.

mod draws;
mod fptas;
mod gaps;
mod hardness;
mod profile;
mod ratios;
mod waiting;

use crate::job::Experiment;

pub(crate) const ALL: [&Experiment; 6] = [
    &ratios::EXPERIMENT,
    &gaps::EXPERIMENT,
    &waiting::EXPERIMENT,
    &fptas::EXPERIMENT,
    &profile::EXPERIMENT,
    &hardness::EXPERIMENT,
];

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::job::Scale;

    #[test]
    fn no_two_jobs_of_an_experiment_share_a_file() {
        for is_quick in [true, false] {
            for experiment in ALL {
                let jobs = (experiment.jobs)(Scale { is_quick, seeds: 12, time_limit: 1.0 });
                let ids: HashSet<&str> = jobs.iter().map(|job| &*job.id).collect();
                assert_eq!(ids.len(), jobs.len(), "{}", experiment.name);
            }
        }
    }
}
