//! Seeded random content, written in each format and read back exactly.

use rand::Rng;
use rand::seq::IndexedRandom;
use rtst_core::model::Model;
use rtst_core::{Completions, Outcome, Plan, Recourse, Scenario, Weighted};
use rtst_io::{Dialect, NamedModel, Recipe, Source, Totals};

use crate::models::solutions;
use crate::support::*;

/// How a country writes a table: its delimiter, decimal mark, thousands mark and currency.
const CUSTOMS: [[&str; 4]; 6] = [
    [",", ".", "", ""],
    [",", ".", ",", "$"],
    ["\t", ".", ",", "£"],
    [";", ",", ".", "€"],
    [";", ",", "\u{202f}", ""],
    [";", ".", "'", "CHF "],
];

fn money(cents: u64, [_, decimal, thousands, currency]: [&str; 4]) -> String {
    let digits = (cents / 100).to_string().into_bytes();
    let groups: Vec<_> = digits.rchunks(3).rev().map(String::from_utf8_lossy).collect();
    format!("{currency}{}{decimal}{:02}", groups.join(thousands), cents % 100)
}

fn line(cells: impl IntoIterator<Item = String>, delimiter: &str) -> String {
    let quoted = |cell: String| match cell.contains(delimiter) || cell.contains(['"', '\n']) {
        true => format!("\"{}\"", cell.replace('"', "\"\"")),
        false => cell,
    };
    cells.into_iter().map(quoted).collect::<Vec<_>>().join(delimiter) + "\r\n"
}

fn name(item: usize, random: &mut impl Rng) -> String {
    let parts = ["a", "Ö", "東", ",", ";", "\"", " x", "\nx", "|", "=", "<b>", "1.5"];
    format!("n{item}{}", parts.choose_multiple(random, 3).copied().collect::<String>())
}

fn cents(random: &mut impl Rng) -> u64 {
    let digits = random.random_range(0..11);
    random.random_range(0..10_u64.pow(digits))
}

#[test]
fn tables_of_items_and_of_prices_survive_every_custom() {
    for_seeds(1000, |random| {
        let custom = *CUSTOMS.choose(random).unwrap();
        let names: Vec<_> = (0..random.random_range(1..8)).map(|at| name(at, random)).collect();
        let rows: [Vec<u64>; 3] = [(); 3].map(|()| names.iter().map(|_| cents(random)).collect());
        let expected =
            rows.clone().map(|row| Vec::from_iter(row.iter().map(|&c| c as f64 / 100.0)));

        let mut items = line(["Name", "now", "nominal", "deviation"].map(String::from), custom[0]);
        for (at, name) in names.iter().enumerate() {
            let prices = rows.iter().map(|row| money(row[at], custom));
            items += &line([name.clone()].into_iter().chain(prices), custom[0]);
        }
        let document = read("t.csv", items, select_one()).unwrap();
        assert_eq!(document.instance.names().unwrap(), names);
        assert_eq!(figures(&document.instance), expected);
        let again = read("t.json", as_json(&document), Recipe::default()).unwrap().instance;
        assert_eq!(
            (again.names().unwrap(), figures(&again)),
            (&*names, figures(&document.instance))
        );

        let mut past = line(names.iter().rev().cloned().chain(["Date".into()]), custom[0]);
        for row in &rows {
            let prices = row.iter().rev().map(|&price| money(price, custom));
            past += &line(prices.chain(["01.02.2024".into()]), custom[0]);
        }
        // Some of these rows are all zeros.
        let mut dialect = Dialect::default();
        dialect.totals = Some(Totals::Keep);
        let past = Source::new("past.csv", past).unwrap();
        assert_eq!(rtst_io::read_prices(past, &again, &dialect).unwrap().rows, expected);
    });
}

#[test]
fn programs_survive_lp_and_mps() {
    for_seeds(500, |random| {
        let mut model = Model::new();
        let costs: Vec<f64> =
            (0..random.random_range(1..7)).map(|_| cents(random) as f64 / 7.0).collect();
        let vars: Vec<_> = costs.iter().map(|&cost| model.binary(cost)).collect();
        for _ in 0..random.random_range(0..4) {
            let terms =
                Vec::from_iter(vars.iter().map(|&var| (var, random.random_range(-2..3).into())));
            let lower = *[f64::NEG_INFINITY, -1.0, 0.0, 1.0].choose(random).unwrap();
            model.constrain(terms, lower, *[1.0, 2.5, f64::INFINITY].choose(random).unwrap());
        }
        let holds = |bits: &usize| {
            model.constraints().iter().all(|row| {
                let chosen = row.terms.iter().filter(|(var, _)| bits >> var.index() & 1 == 1);
                (row.lower..=row.upper).contains(&chosen.map(|term| term.1).sum())
            })
        };
        let (mut lp, mut mps, named) = (Vec::new(), Vec::new(), NamedModel::new(&model).unwrap());
        rtst_io::write_lp(&named, &mut lp).and(rtst_io::write_mps(&named, &mut mps)).unwrap();
        for (name, text) in [("m.lp", lp), ("m.mps", mps)] {
            let instance = read(name, text, priced(None)).unwrap().instance;
            assert_eq!(figures(&instance)[1], costs);
            assert_eq!(solutions(&instance), Vec::from_iter((0..1 << vars.len()).filter(holds)));
        }
    });
}

#[test]
fn plans_survive_a_result_file_bit_for_bit() {
    let instance = read("i.json", sample_bytes("stored/selection.json"), Recipe::default());
    let instance = instance.unwrap().instance;
    for_seeds(500, |random| {
        let mut number = || random.random::<f64>() * 10_f64.powi(random.random_range(-30..30));
        let completions = [
            Completions::Mixture(vec![Weighted { weight: number(), items: vec![1, 3] }]),
            Completions::Shares(vec![(1, number()), (3, number().round())]),
            Completions::PerScenario(vec![vec![], vec![4]]),
        ];
        for completions in completions {
            let scenario = Scenario::new(vec![number(), number()], vec![-number()]);
            let recourse = Recourse::new(completions, vec![number()]);
            let plan = Plan::new(vec![0, 2], number(), scenario, recourse);
            let (mut text, outcome) = (Vec::new(), Outcome::finished(plan.clone(), 0.0, 0.0));
            rtst_io::write_result(&instance, &outcome, "auto", 0.5, &mut text).unwrap();
            let stored = rtst_io::read_plan(Source::new("r.json", text).unwrap()).unwrap();
            assert!(stored.is_for(&instance) && stored.names_agree(&instance));
            assert_eq!(stored.plan, plan);
        }
    });
}
