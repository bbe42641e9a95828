//! The whole job through the library, on made-up tenders.

mod cover;
mod figures;

use rand::Rng;
use rand_chacha::ChaCha8Rng;
use rtst::decide::{Input, Sizing};
use rtst::io::{Goal, Recipe, Source};

fn table(name: &str, lines: impl IntoIterator<Item = String>) -> Source {
    Source::new(name, Vec::from_iter(lines).join("\n")).unwrap()
}

/// `rows` of prices for the lanes `L0`, `L1` and so on.
fn history(rows: &[Vec<f64>]) -> Source {
    let header = Vec::from_iter((0..rows[0].len()).map(|lane| format!("L{lane}"))).join(",");
    let line = |row: &Vec<f64>| Vec::from_iter(row.iter().map(f64::to_string)).join(",");
    table("spot.csv", [header].into_iter().chain(rows.iter().map(line)))
}

/// The tender in which each lane has a bid from each carrier, as `(loads, prices)`.
fn tender(
    lanes: &[(f64, Vec<f64>)],
    past: &[Vec<f64>],
    mut recipe: Recipe,
    sizing: Sizing,
) -> Input {
    let rows = lanes.iter().enumerate().flat_map(|(lane, (loads, bids))| {
        bids.iter()
            .enumerate()
            .map(move |(carrier, bid)| format!("L{lane},C{carrier},{loads},{bid}"))
    });
    let bids = table("bids.csv", ["Lane,Carrier,Loads,Now".into()].into_iter().chain(rows));
    (recipe.goal, recipe.observed) = (Some(Goal::OnePer("Lane".into())), Some(history(past)));
    (recipe.quantity, recipe.market) = (Some("Loads".into()), Some("Lane".into()));
    Input::read(bids, recipe, sizing, &rtst::context()).unwrap()
}

/// Nearly a standard normal number.
fn normal(random: &mut ChaCha8Rng) -> f64 {
    (0..12).map(|_| random.random::<f64>()).sum::<f64>() - 6.0
}
