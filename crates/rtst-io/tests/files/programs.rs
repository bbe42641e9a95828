//! Two-stage programs, from JSON and from 0-1 models.

use rtst_binary::{Direction, ProgramParts};
use rtst_core::Context;
use rtst_io::{
    Dialect, Document, Error, Recipe, SetChoice, Source, fingerprint, read, write_instance,
};
use rtst_uncertainty::RelativeBudget;

const ORDERS: &str = include_str!("../../../../testdata/programs/orders.json");

const SHOP: &str = "Maximize
 profit: - 4 open(1,a) - 6 open(2,a) + 9 sell_1 + 12 sell_2 - 2 ship + 5
Subject To
 one: sell_1 - open(1,a) <= 0
 two: sell_2 - open(2,a) - ship <= 0
Binary
 open(1,a) open(2,a) sell_1 sell_2 ship
End";

fn source(name: &str, text: &str) -> Source {
    Source::new(name, text.as_bytes()).unwrap()
}

fn json(text: &str, recipe: Recipe) -> Result<Document, Error> {
    read(source("orders.json", text), recipe, &Context::new())
}

fn shop(change: impl FnOnce(&mut Recipe)) -> Result<Document, Error> {
    let mut recipe = Recipe::default();
    (recipe.decide_now, recipe.set) = (vec!["open*".into()], Some(SetChoice::RelativeBudget(1.0)));
    change(&mut recipe);
    read(source("shop.lp", SHOP), recipe, &Context::new())
}

fn parts(document: &Document) -> &ProgramParts {
    document.program.as_ref().unwrap().parts()
}

fn budget(document: &Document) -> &RelativeBudget {
    (&*parts(document).set as &dyn std::any::Any).downcast_ref().unwrap()
}

/// Each variable's coefficient where the factors have these `values`.
fn coefficients(document: &Document, values: &[f64]) -> Vec<f64> {
    let program = document.program.as_ref().unwrap();
    program.coefficients(&program.costs_at(values).unwrap())
}

fn written(document: &Document) -> String {
    let mut bytes = Vec::new();
    write_instance(document, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[track_caller]
fn assert_says(read: Result<Document, Error>, words: &str) {
    let message = read.unwrap_err().to_string();
    assert!(message.contains(words), "{message}");
}

#[test]
fn a_program_reads_back_as_it_was_written() {
    for document in [json(ORDERS, Recipe::default()), shop(|recipe| recipe.rise = Some(0.1))] {
        let document = document.unwrap();
        let again = json(&written(&document), Recipe::default()).unwrap();
        assert_eq!(format!("{:?}", parts(&again)), format!("{:?}", parts(&document)));
        assert_eq!(fingerprint(&again.instance).unwrap(), fingerprint(&document.instance).unwrap());
    }
}

#[test]
fn the_fingerprint_changes_with_every_number_and_with_no_name() {
    let mark = |from: &str, to: &str| {
        fingerprint(&json(&ORDERS.replace(from, to), Recipe::default()).unwrap().instance).unwrap()
    };
    let changes = [
        ("maximize", "minimize"),
        ("[0, 1, 2]", "[0, 1]"),
        ("[-3, -4", "[-2, -4"),
        ("34, 19", "34, 18"),
        ("[3, 0, -2]", "[3, 1, -2]"),
        ("\"rhs\": 9", "\"rhs\": 8"),
        ("\"budget\": 1", "\"budget\": 2"),
        ("\"costs\"", "\"constant\": 1, \"costs\""),
    ];
    let own = mark("steel", "steel");
    assert_eq!(mark("steel", "iron"), own);
    changes.iter().for_each(|(from, to)| assert_ne!(mark(from, to), own, "{to}"));
}

#[test]
fn a_faulty_program_is_refused_by_place() {
    let faults = [
        ("[0, 1, 2]", "[0, 6]", "first_stage[1]: there is no variable 6"),
        ("[0, 1, 2]", "[1, 1]", "(variable 1, \"quote_pumps\"): the variable is listed twice"),
        ("[3, 0, -2]", "[3, 2, -2]", "exposure[0]: there is no factor 2"),
        ("[5, 3]]", "[6, 3]]", "constraints[3].terms[2]: there is no variable 6"),
        ("\"steel\", ", "", "factor_names: has 1 entries, but there are 2 factors"),
        ("[2, 2]", "[2, -2]", "uncertainty.nominal[1] (factor 1): -2 is negative"),
        ("maximize", "max", "expected `minimize` or `maximize`"),
        ("\"exposure\"", "\"exposures\"", "unknown field `exposures`"),
        ("program/1", "program/2", "this version reads \"rtst-program/1\""),
        ("34, 19", "34, 1e200", "beyond the limit"),
    ];
    for (from, to, words) in faults {
        assert_says(json(&ORDERS.replace(from, to), Recipe::default()), words);
    }
}

#[test]
fn a_program_takes_a_new_budget_and_commitments() {
    let mut recipe = Recipe::default();
    (recipe.set, recipe.not_now) =
        (Some(SetChoice::RelativeBudget(0.5)), vec!["quote_pumps".into()]);
    let document =
        json(&written(&json(ORDERS, recipe.clone()).unwrap()), Recipe::default()).unwrap();
    assert_eq!(budget(&document).budget(), 0.5);
    assert!(
        !document.instance.problem().is_solution(&[1])
            && document.instance.problem().is_solution(&[0])
    );

    recipe.buy_now = vec!["make_gears".into()];
    assert_says(
        json(ORDERS, recipe),
        "--buy-now (variable 3, \"make_gears\"): the variable is decided later",
    );
}

#[test]
fn a_rise_lowers_later_profits_and_raises_later_costs() {
    let document = shop(|recipe| recipe.rise = Some(0.5)).unwrap();
    let ProgramParts { direction, constant, first_stage, .. } = parts(&document);
    assert_eq!((*direction, *constant, &first_stage[..]), (Direction::Maximize, 5.0, &[0, 1][..]));
    assert_eq!(
        coefficients(&document, budget(&document).deviation()),
        [-4.0, -6.0, 4.5, 6.0, -3.0]
    );

    let came = source("came.csv", "ship,sell_1,sell_2\n-7,10,-1\n");
    let costs = &document.read_prices(came, &Dialect::default()).unwrap().rows[0];
    assert_eq!(document.program.unwrap().coefficients(costs), [-4.0, -6.0, 10.0, -1.0, -7.0]);
}

#[test]
fn patterns_choose_the_first_stage() {
    let with = |list: &str| {
        shop(|recipe| (recipe.decide_now, recipe.rise) = (vec![list.into()], Some(1.0)))
    };
    let cases: [(&str, &[usize]); 5] = [
        ("", &[]),
        ("*", &[0, 1, 2, 3, 4]),
        ("open(2,a), s*p", &[1, 4]),
        ("open(?,*)", &[0, 1]),
        ("*l_*2", &[3]),
    ];
    for (list, first_stage) in cases {
        assert_eq!(parts(&with(list).unwrap()).first_stage, first_stage, "{list}");
    }
    assert_says(with("open*,loan_*"), "\"loan_*\" matches none of the variables");
    assert_says(with("shipp"), "did you mean \"ship\"?");
}

#[test]
fn deviations_override_the_rise_in_either_stage() {
    let with = |text: &str| {
        shop(|recipe| {
            (recipe.rise, recipe.deviations) = (Some(0.5), Some(source("risks.csv", text)))
        })
    };
    let document = with("Deviation;note;Name\n1,5;x;open(1,a)\n25%;;sell_2\n0;;ship\n").unwrap();
    assert_eq!(
        coefficients(&document, budget(&document).deviation()),
        [-5.5, -6.0, 4.5, 9.0, -2.0]
    );

    assert_says(with("name,deviation\nsel_1,2\n"), "did you mean \"sell_1\"?");
    assert_says(with("name,deviation\nship,-2\n"), "is negative");
    assert_says(with("name,deviation\nship,\n"), "the deviation is missing");
    assert_says(with("name,deviation\nship,1,5\nsell_1,2\n"), "more than 2 cells");
    assert_says(with("name,deviation\nship,1\nship,2\n"), "another deviation");
    assert_says(with("name,worst\nship,1\n"), "`name` and `deviation`");
}

#[test]
fn past_coefficients_give_deviations_or_the_whole_set() {
    let past =
        source("past.csv", "date,sell_1,ship,open(2;a)\n2025-01-01,10,-1,3\n2025-02-01,6,-5,-9\n");
    let document = shop(|recipe| recipe.observed = Some(past.clone())).unwrap();
    assert_eq!(
        coefficients(&document, budget(&document).deviation()),
        [-4.0, -12.0, 7.0, 12.0, -4.0]
    );
    assert!(document.warnings.iter().any(|warning| warning.contains("no figures for \"sell_2\"")));

    let fitted =
        shop(|recipe| (recipe.observed, recipe.set) = (Some(past), Some(SetChoice::Discrete)))
            .unwrap();
    let rows =
        parts(&fitted).set.listed().unwrap().into_iter().map(|row| coefficients(&fitted, row));
    assert_eq!(
        Vec::from_iter(rows),
        [[-4.0, 3.0, 10.0, 12.0, -1.0], [-4.0, -9.0, 6.0, 12.0, -5.0]]
    );
}

#[test]
fn a_model_needs_its_risk_and_takes_no_flag_of_items() {
    assert_says(shop(|_| {}), "--rise R");
    assert_says(
        shop(|recipe| (recipe.rise, recipe.set) = (Some(1.0), None)),
        "--relative-budget G",
    );
    assert_says(shop(|recipe| recipe.premium = Some(0.1)), "leave out --premium");
    assert_says(shop(|recipe| recipe.decide_now.clear()), "give --decide-now");
}

#[test]
fn a_stored_program_keeps_its_fingerprint_and_its_optimum() {
    let text = include_str!("../../../../testdata/stored/two-stage.json");
    let document = json(text, Recipe::default()).unwrap();
    assert_eq!(fingerprint(&document.instance).unwrap(), "c319b8f0fff156a3");
    let plan = document.program.unwrap().solve(&Context::new()).unwrap().plan.unwrap();
    assert!(plan.first_stage == [0, 1, 2] && (plan.value - 21.24359).abs() < 1e-5, "{plan:?}");
}
