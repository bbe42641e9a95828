//! The race's results, as Markdown.

use rtst::tolerance::DEFAULT_GAP;

use super::peers::{Ending, Terms};
use crate::stats;

/// One cell's results.
pub(super) struct Line {
    pub(super) name: String,
    pub(super) items: usize,
    pub(super) own: Ending,
    pub(super) peers: Vec<(&'static str, Ending)>,
    /// The seconds at which a solver that did not finish is counted.
    pub(super) limit: f64,
}

pub(super) fn head(peers: &[String], seed: u64, terms: Terms) -> String {
    format!(
        "Against {}, with the seed {seed}, --threads {} and {} s for each cell.\n\n\
         | Cell | Size, budget, dimension | Items | Faster peer | Its seconds | rtst's seconds | Ratio |\n\
         | --- | --- | ---: | --- | ---: | ---: | ---: |",
        peers.join(" and "),
        terms.threads,
        terms.seconds,
    )
}

impl Line {
    fn fastest(&self) -> Option<(&'static str, f64)> {
        let closed = self.peers.iter().filter_map(|(name, ending)| Some((*name, ending.seconds?)));
        closed.min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// How many times as fast rtst is.
    fn ratio(&self) -> f64 {
        self.fastest().map_or(self.limit, |peer| peer.1) / self.own.seconds.unwrap_or(self.limit)
    }

    fn is_lost(&self) -> bool {
        self.ratio() < 1.0
    }

    pub(super) fn markdown(&self, shape: &str) -> String {
        let (peer, theirs) = self.fastest().unzip();
        let time = |seconds: Option<f64>, digits| {
            seconds.map_or("open".into(), |own| format!("{own:.digits$}"))
        };
        let digits = if self.ratio() < 10.0 { 2 } else { 0 };
        let ratio = match (self.own.seconds, theirs) {
            (Some(_), Some(_)) => format!("{:.digits$}", self.ratio()),
            (Some(_), None) => format!("> {:.digits$}", self.ratio()),
            (None, Some(_)) => format!("< {:.digits$}", self.ratio()),
            (None, None) => "?".into(),
        };
        let ratio = if self.is_lost() { format!("**{ratio}, lost**") } else { ratio };
        let (Self { name, items, .. }, peer) = (self, peer.unwrap_or("none"));
        let (theirs, own) = (time(theirs, 2), time(self.own.seconds, 4));
        format!("| {name} | {shape} | {items} | {peer} | {theirs} | {own} | {ratio} |")
    }

    /// A bound of one side that lies above a plan of the other, beyond what the gap allows.
    pub(super) fn dispute(&self) -> Option<String> {
        let own = ("rtst", self.own);
        let mut pairs = self.peers.iter().flat_map(|&peer| [(own, peer), (peer, own)]);
        let ((prover, high), (finder, low)) =
            pairs.find(|(a, b)| a.1.bound > b.1.value * (1.0 + DEFAULT_GAP))?;
        let (name, bound, value) = (&self.name, high.bound, low.value);
        Some(format!(
            "{name}: {prover} gives the bound {bound}, but {finder} has a plan that costs {value}"
        ))
    }
}

/// The figures of all `lines`, of which there is at least one.
pub(super) fn summary(lines: &[Line], unraced: usize) -> String {
    let ratios = Vec::from_iter(lines.iter().map(Line::ratio));
    let worst = lines.iter().min_by(|a, b| a.ratio().total_cmp(&b.ratio()));
    let (name, least) = worst.map_or(("", f64::NAN), |line| (&line.name, line.ratio()));
    let count = |holds: fn(&Line) -> bool| lines.iter().filter(|line| holds(line)).count();
    let mut summary = format!(
        "The geometric mean of the ratios is {:.1}, and the least is {least:.2} ({name}).\n\
         Of {} cells the default closed {} and the compact model {}. Open ones count at the limit.\n\
         The default lost {}.",
        stats::geometric_mean(&ratios),
        lines.len(),
        count(|line| line.own.seconds.is_some()),
        count(|line| line.fastest().is_some()),
        count(Line::is_lost),
    );
    if unraced > 0 {
        summary += &format!(" {unraced} more have no exact model that these peers take.");
    }
    summary
}

#[cfg(test)]
mod tests {
    use super::*;

    fn line(own: Option<f64>, peers: &[Option<f64>]) -> Line {
        let ending = |seconds| Ending { seconds, value: 10.0, bound: 10.0 };
        let peers = peers.iter().map(|&seconds| ("peer", ending(seconds))).collect();
        Line { name: "cell".into(), items: 9, own: ending(own), peers, limit: 4.0 }
    }

    #[test]
    fn a_ratio_is_against_the_faster_peer_and_a_bound_where_time_ran_out() {
        let ends_with = |own, peers, end| line(own, peers).markdown("").ends_with(end);
        assert!(ends_with(Some(0.5), &[Some(3.0), Some(1.0), None], "| 2.00 |"));
        assert!(ends_with(Some(0.5), &[None], "| > 8.00 |"));
        assert!(ends_with(None, &[Some(2.0)], "| **< 0.50, lost** |"));
        assert!(ends_with(None, &[None], "| ? |"));
    }

    #[test]
    fn the_summary_counts_losses_and_open_cells() {
        let said = summary(&[line(Some(0.125), &[None]), line(None, &[Some(2.0)])], 0);
        assert!(
            said.contains("is 4.0, and the least is 0.50") && said.contains("lost 1."),
            "{said}"
        );
    }

    #[test]
    fn a_bound_above_the_other_sides_plan_is_a_dispute() {
        let mut line = line(Some(1.0), &[Some(1.0)]);
        assert_eq!(line.dispute(), None);
        line.peers[0].1.value = 9.0;
        assert!(line.dispute().unwrap().contains("rtst gives the bound 10"));
    }
}
