//! Each parser with samples that it reads, and what must hold whatever bytes it is given.

use std::sync::LazyLock;

use rtst_core::{Context, Instance};
use rtst_io::{Dialect, Format, Goal, Recipe, SetChoice, Source};

use crate::support::{as_json, priced, recipe, route, sample};

/// Every parser, with its files in `testdata`.
pub(crate) const PARSERS: [(&str, &[&str]); 10] = [
    ("instance", &["stored/selection.json", "stored/route.json", "stored/tree.json"]),
    ("result", &["stored/selection.result.json", "stored/scenarios.result.json"]),
    ("items", &["freight/lanes.csv", "formats/roads.csv"]),
    ("prices", &["freight/spot-today.csv"]),
    ("workbook", &["freight/quotes.xlsx"]),
    ("network", &["formats/town_net.tntp"]),
    ("flows", &["formats/town_flow.tntp"]),
    ("dimacs", &["formats/town.gr"]),
    ("mps", &["formats/depots.mps"]),
    ("lp", &["formats/depots.lp"]),
];

/// Gives `bytes` to `parser`, and says whether it read them.
///
/// It must not panic. An error must name its file, and an instance must survive being written.
pub(crate) fn survives(parser: &str, bytes: &[u8]) -> bool {
    let Ok(source) = Source::new("given", bytes) else { return false };
    let priced = |format, goal| {
        let mut recipe = priced(goal);
        recipe.format = Some(format);
        recipe
    };
    match parser {
        "instance" => {
            let mut recipe = Recipe::default();
            recipe.format = Some(Format::Json);
            opens(source, recipe)
        }
        "result" => plan_is_judged(source),
        "items" => [Goal::Select(1), Goal::OnePer("lane".into()), Goal::Tree]
            .map(|goal| {
                let mut recipe = recipe(Some(goal), SetChoice::RelativeBudget(1.0));
                recipe.format = Some(Format::Table);
                opens(source.clone(), recipe)
            })
            .contains(&true),
        "prices" => prices_are_whole(source),
        "workbook" => {
            let mut recipe = recipe(Some(Goal::Select(1)), SetChoice::Hull);
            (recipe.format, recipe.observed) =
                (Some(Format::Table), Some(sample("freight/spot-today.csv")));
            opens(source, recipe)
        }
        "network" => opens(source, priced(Format::Tntp, route("1", "5"))),
        "flows" => {
            let mut recipe = priced(Format::Tntp, route("1", "5"));
            (recipe.rise, recipe.congested) = (None, Some(source));
            opens(sample("formats/town_net.tntp"), recipe)
        }
        "dimacs" => opens(source, priced(Format::Dimacs, route("1", "4"))),
        "mps" => opens(source, priced(Format::Mps, None)),
        "lp" => opens(source, priced(Format::Lp, None)),
        _ => panic!("there is no parser {parser}"),
    }
}

fn opens(source: Source, recipe: Recipe) -> bool {
    match rtst_io::read(source, recipe, &Context::new()) {
        Ok(document) => {
            let text = as_json(&document);
            let again = Source::new("again", &*text).unwrap();
            assert_eq!(as_json(&rtst_io::read_instance(again, &Context::new()).unwrap()), text);
            true
        }
        Err(rtst_io::Error::Bad(bad)) => {
            assert!(!bad.file.is_empty() && !bad.cause.is_empty(), "{bad:?}");
            false
        }
        Err(_) => false,
    }
}

fn stored(name: &str) -> Instance {
    rtst_io::read_instance(sample(name), &Context::new()).unwrap().instance
}

fn plan_is_judged(source: Source) -> bool {
    let Ok(read) = rtst_io::read_plan(source) else { return false };
    for name in ["selection", "route", "tree", "scenarios"] {
        let instance = stored(&format!("stored/{name}.json"));
        read.names_agree(&instance);
        rtst_core::verify(&instance, &read.plan, &Context::new()).unwrap();
    }
    true
}

/// Instances with long names, short names and none.
static PRICED: LazyLock<[Instance; 3]> = LazyLock::new(|| {
    let recipe = recipe(Some(Goal::Select(1)), SetChoice::Budget(1.0));
    let lanes = rtst_io::read(sample("freight/lanes.csv"), recipe, &Context::new()).unwrap();
    [lanes.instance, stored("stored/selection.json"), stored("stored/tree.json")]
});

fn prices_are_whole(source: Source) -> bool {
    let is_read = PRICED.each_ref().map(|instance| {
        let read = rtst_io::read_prices(source.clone(), instance, &Dialect::default());
        read.is_ok_and(|prices| {
            assert_eq!(prices.rows.len(), prices.labels.len());
            let is_whole = |row: &Vec<f64>| rtst_core::check::costs("row", row, instance.items());
            prices.rows.iter().try_for_each(is_whole).unwrap();
            true
        })
    });
    is_read.contains(&true)
}
