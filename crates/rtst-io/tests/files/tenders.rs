//! The flags of a tender: quantities, markets, limits, missing bids and two-way roads.

use rtst_binary::BinaryProgram;
use rtst_core::{Context, Plan, Row, Sense};
use rtst_io::{Dialect, Document, Goal, Recipe, SetChoice, Source, fingerprint};
use rtst_path::ShortestPath;
use rtst_uncertainty::Factors;
use serde_json::{Value, json};

use crate::support::*;

const BIDS: &str = "Lane,Carrier,Loads,Now\nA,Oak,10,$12\nA,Elm,10,$13\nB,Oak,4,$25\nB,Elm,4,$22\n";
const SPOT: &str = "week,B,A\n2025-01-13,30,8\n2025-01-06,10,12\n";

fn source(text: &str) -> Source {
    Source::new("other.csv", text).unwrap()
}

fn tender() -> Recipe {
    let mut recipe = recipe(Some(Goal::OnePer("lane".into())), SetChoice::RelativeBudget(1.0));
    recipe.name = vec!["Lane".into(), "Carrier".into()];
    (recipe.quantity, recipe.market) = (Some("Loads".into()), Some("Lane".into()));
    recipe.observed = Some(source(SPOT));
    recipe
}

fn with(bids: &str, change: impl Fn(&mut Recipe)) -> Result<Document, String> {
    let mut recipe = tender();
    change(&mut recipe);
    read("bids.csv", bids, recipe)
}

fn fields(document: &Document) -> Value {
    serde_json::from_str(&as_json(document)).unwrap()
}

#[test]
fn a_market_is_a_factor_and_a_quantity_its_weight() {
    let document = with(BIDS, |_| {}).unwrap();
    assert_eq!((document.currency(), &document.warnings[..]), (Some("$"), &[][..]));
    let instance = &document.instance;
    assert_eq!(instance.names().unwrap(), ["A Oak", "A Elm", "B Oak", "B Elm"]);
    assert_eq!(instance.first_stage_costs(), [120.0, 130.0, 100.0, 88.0]);
    assert_eq!(instance.set_as::<Factors>().unwrap().names().unwrap(), ["A", "B"]);
    assert_eq!(instance.set().floor(), [100.0, 100.0, 80.0, 80.0]);
    let worst = |document: &Document| {
        document
            .instance
            .set()
            .worst(&[1.0, 0.0, 1.0, 0.0], &Context::new())
            .unwrap()
            .scenario
            .costs
    };
    assert_eq!(worst(&document), [100.0, 100.0, 120.0, 120.0]);
    let money = with(BIDS, |r| r.set = Some(SetChoice::Budget(60.0))).unwrap();
    assert_eq!(worst(&money), [120.0; 4]);

    let history = document.history().unwrap();
    assert_eq!(history.points(), [[8.0, 30.0], [12.0, 10.0]]);
    assert_eq!(
        (&history.rows[0][..], history.chronological()),
        (&[80.0, 80.0, 120.0, 120.0][..], vec![1, 0])
    );
    let older = document.refit(&[1], SetChoice::RelativeBudget(1.0)).unwrap();
    assert_eq!(older.set().floor(), [120.0, 120.0, 40.0, 40.0]);
    let table = document.table().unwrap();
    let carriers = table.groups(table.column("carrier").unwrap());
    assert_eq!(carriers, [("Oak".into(), vec![0, 2]), ("Elm".into(), vec![1, 3])]);
    assert_eq!(table.label_columns(), [0, 1]);
}

#[test]
fn a_quantity_alone_scales_every_price() {
    let mut recipe = recipe(Some(Goal::All), SetChoice::Budget(5.0));
    recipe.quantity = Some("MWh".into());
    let document =
        read("t.csv", "name,MWh,now,nominal,worst\nJan,10,5,4,7\nFeb,0.5,6,2,4", recipe).unwrap();
    assert_eq!(figures(&document.instance), [[50.0, 3.0], [40.0, 1.0], [30.0, 1.0]]);
    let costs = document.read_prices(source("Feb,8\nJan,3"), &Dialect::default()).unwrap();
    assert_eq!((costs.rows, costs.factors), (vec![vec![30.0, 4.0]], None));
}

#[test]
fn rows_of_one_market_must_agree() {
    let estimated = "Lane,Carrier,Loads,Now,Nominal\nA,Oak,10,12,9\nA,Elm,10,13,8\nB,Oak,4,25,20";
    assert_refused(with(estimated, |_| {}), &["row 3", "nominal", "row 2", "\"A\""]);
    let uneven = BIDS.replace("Elm,10", "Elm,11");
    assert!(with(&uneven, |_| {}).is_ok());
    let money = with(&uneven, |r| r.set = Some(SetChoice::Budget(60.0)));
    assert_refused(money, &["quantity", "--relative-budget"]);
}

#[test]
fn only_what_remains_open_needs_a_price() {
    let (document, dialect) = (with(BIDS, |_| {}).unwrap(), Dialect::default());
    for list in ["Lane,Spot\nB,15", "B,15\nA,contracted", "date,B\n2025-02-03,15"] {
        let prices = document.read_remaining_prices(source(list), &dialect, &[0]).unwrap();
        assert_eq!((&prices.rows[0][2..], prices.is_partial), (&[60.0, 60.0][..], true), "{list}");
        assert!(document.read_remaining_prices(source(list), &dialect, &[2]).is_err());
        assert!(document.read_prices(source(list), &dialect).is_err());
    }
}

#[test]
fn a_row_without_a_bid_can_only_wait() {
    for none in ["", "no bid", "declined"] {
        let bids = BIDS.replace("$13", none);
        assert_refused(with(&bids, |_| {}), &["A Elm", "--allow-no-bid"]);
        assert_eq!(with(&bids, |r| r.allow_no_bid = true).unwrap().instance.not_now(), [1]);
    }
    assert_refused(
        with(&BIDS.replace("$13", "13 or so"), |r| r.allow_no_bid = true),
        &["not a number"],
    );
}

fn limits(rule: &str, table: Option<&str>) -> Result<Vec<(String, Row)>, String> {
    let mut rule: rtst_io::LimitRule = rule.parse()?;
    rule.table = table.map(source);
    let document = with(BIDS, |recipe| recipe.limits = vec![rule.clone()])?;
    let limits = document.instance.limits().iter().cloned();
    Ok(limits.map(|limit| (limit.name.unwrap(), limit.row)).collect())
}

#[test]
fn a_limit_is_a_named_row_for_each_value() {
    let row = |name: &str, terms: &[_], sense, rhs| {
        (name.to_owned(), Row::new(terms.to_vec(), sense, rhs))
    };
    let costs = [(0, 120.0), (1, 130.0), (2, 100.0), (3, 88.0)];
    assert_eq!(
        limits("cost<=$1,200", None).unwrap(),
        [row("cost <= 1200", &costs, Sense::AtMost, 1200.0)]
    );
    let elm = row("items where Carrier=Elm = 1", &[(1, 1.0), (3, 1.0)], Sense::Equal, 1.0);
    assert_eq!(limits("items where carrier = elm = 1", None).unwrap(), [elm]);
    let each = [
        row("Loads where Carrier=Oak >= 4", &[(0, 10.0), (2, 4.0)], Sense::AtLeast, 4.0),
        row("Loads where Carrier=Elm >= 0", &[(1, 10.0), (3, 4.0)], Sense::AtLeast, 0.0),
    ];
    for table in ["Elm,0\nOak,4", "Carrier;Min;Max\nAsh;1;2\nElm;0;9\nOAK;4;9"] {
        assert_eq!(limits("Loads per Carrier >= caps.csv", Some(table)).unwrap(), each);
    }
    assert_eq!(limits("Loads PER carrier <= 9", None).unwrap().len(), 2);
}

#[test]
fn a_limit_that_cannot_be_read_says_why() {
    for (rule, table, cause) in [
        ("Loads < 9", None, "<=, >= or ="),
        ("items where Carrier=Elm > 1", None, "<=, >= or ="),
        ("Lods per Carrier <= 9", None, "\"Lods\" is no measure"),
        ("Carrier <= 9", None, "line 2"),
        ("items per Firm <= 9", None, "no column \"Firm\""),
        ("items where Carrier=Elmm <= 9", None, "did you mean \"Elm\""),
        ("cost <= 30%", None, "no number"),
        ("cost <= caps.csv", Some("Oak,4"), "needs `per"),
        ("cost per Carrier <= caps.csv", Some("Oak,4"), "no row for \"Elm\""),
        ("cost per Carrier <= caps.csv", Some("Oak,4\nElm,5\nOak,6"), "another amount"),
    ] {
        assert_refused(limits(rule, table), &[cause]);
    }
}

#[test]
fn an_assignment_has_a_row_for_each_job_and_each_firm() {
    let instance = with(BIDS, |r| r.at_most_one_per = Some("Carrier".into())).unwrap().instance;
    assert!(instance.problem_as::<BinaryProgram>().is_some() && instance.problem().is_integral());
    let allowed = [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3]]
        .map(|items| instance.problem().is_solution(&items));
    assert_eq!(allowed, [false, false, true, true, false]);
}

#[test]
fn a_two_way_row_is_two_arcs_with_the_same_prices() {
    let roads = "from,to,now,One-way\na,b,3,no\nb,c,5,Yes\nc,a,7,\n";
    let mut recipe = recipe(route("a", "c"), SetChoice::Budget(1.0));
    recipe.observed =
        Some(source("date,from,to,time\n2025-01-06,a,b,2\n2025-01-06,b,c,4\n2025-01-06,c,a,6"));
    assert_warned(
        &read("t.csv", roads, recipe.clone()).unwrap().warnings,
        &["One-way", "--two-way"],
    );
    recipe.two_way = true;
    let document = read("t.csv", roads, recipe.clone()).unwrap();
    let instance = &document.instance;
    assert_eq!(instance.names().unwrap(), ["a->b", "b->c", "c->a", "b->a", "a->c"]);
    assert_eq!(instance.problem_as::<ShortestPath>().unwrap().arcs()[3..], [(1, 0), (0, 2)]);
    assert_eq!(figures(instance)[..2], [[3.0, 5.0, 7.0, 3.0, 7.0], [2.0, 4.0, 6.0, 2.0, 6.0]]);
    assert_eq!(document.table().unwrap().text(3, 0), "b");
    assert_refused(read("t.csv", roads.replace("Yes", "-1"), recipe), &["line 3", "yes nor no"]);
}

#[test]
fn a_table_that_seems_to_need_a_flag_says_so() {
    assert_warned(&with(BIDS, |r| r.quantity = None).unwrap().warnings, &["--quantity Loads"]);
    assert_refused(with(BIDS, |r| r.market = None), &["--market Lane"]);
    let copied =
        "Lane,Carrier,Loads,Now,Nominal,Worst\nA,Oak,1,12,9,15\nA,Elm,1,13,9,15\nB,Oak,4,25,20,30";
    let alone =
        |bids: &str| with(bids, |r| (r.market, r.observed) = (None, None)).unwrap().warnings;
    assert_warned(&alone(copied), &["--market Lane"]);
    assert!(alone(&copied.replace("13,9", "13,8")).is_empty());
}

#[test]
fn the_plan_keeps_the_users_columns_and_tells_what_is_ruled_out() {
    let bids = BIDS
        .replace("Now\n", "Now,Status\n")
        .replace("$12", "$12,=1+1")
        .replace("$13", "$13,geprüft");
    let document = with(&bids, |_| {}).unwrap();
    let stored = rtst_io::read_plan(sample("stored/selection.result.json")).unwrap();
    let mut plan: Plan = stored.plan;
    (plan.first_stage, plan.worst_scenario.costs) = (vec![0], vec![1.0; 4]);
    let mut text = Vec::new();
    rtst_io::write_plan_table(&document, &plan, &mut text).unwrap();
    let expected = "\u{feff}item,name,decision,now,worst_scenario,status,Lane,Carrier,Loads,Now (input),Status (input)\n\
        0,A Oak,now,120.0,1.0,bought,A,Oak,10,$12,'=1+1\n\
        1,A Elm,wait,130.0,1.0,ruled out,A,Elm,10,$13,geprüft\n\
        2,B Oak,wait,100.0,1.0,wait,B,Oak,4,$25,\n\
        3,B Elm,wait,88.0,1.0,wait,B,Elm,4,$22,\n";
    assert_eq!(String::from_utf8(text).unwrap(), expected);
}

#[test]
fn a_stored_recipe_gives_the_same_instance_once_its_files_are_opened() {
    let caps = Source::new("caps.csv", "Oak,4\nElm,14").unwrap();
    let mut recipe = tender();
    recipe.limits = vec![
        "Loads per Carrier <= 0".parse::<rtst_io::LimitRule>().unwrap().with_table(caps.clone()),
    ];
    recipe.dialect.fill_gaps = true;
    let mut again: Recipe = serde_json::from_str(&serde_json::to_string(&recipe).unwrap()).unwrap();
    again
        .open_files(|name| {
            Ok::<_, ()>(if name == "caps.csv" { caps.clone() } else { source(SPOT) })
        })
        .unwrap();
    let [first, second] =
        [recipe, again].map(|recipe| as_json(&read("bids.csv", BIDS, recipe).unwrap()));
    assert_eq!(first, second);
}

#[test]
fn limits_and_factors_are_stored_and_enter_the_fingerprint() {
    let document = with(BIDS, |r| r.limits = vec!["items <= 1".parse().unwrap()]).unwrap();
    let stored = fields(&document);
    assert_eq!(
        (&stored["limits"][0]["name"], &stored["factor_names"]),
        (&json!("items <= 1"), &json!(["A", "B"]))
    );
    let open = |change: &dyn Fn(&mut Value)| {
        let mut changed = stored.clone();
        change(&mut changed);
        read("t.json", changed.to_string(), Recipe::default())
    };
    assert_eq!(fields(&open(&|_| {}).unwrap()), stored);
    let is_same = |change: &dyn Fn(&mut Value)| {
        fingerprint(&open(change).unwrap().instance) == fingerprint(&document.instance)
    };
    assert!(is_same(&|v| v["limits"][0]["name"] = json!("few")));
    assert!(!is_same(&|v| v["limits"][0]["rhs"] = json!(2)));
    assert!(!is_same(&|v| v["exposure"][0][2] = json!(2)));
    assert!(!is_same(&|v| v["not_later"] = json!([0])));
    assert_refused(open(&|v| v["exposure"][0][0] = json!(1)), &["A Oak", "not_later"]);
    assert_refused(open(&|v| v["exposure"][0][1] = json!(2)), &["exposure[0]", "factor"]);
    assert_refused(open(&|v| v["limits"][0]["terms"][0][0] = json!(9)), &["limits[0]"]);

    let rebudgeted =
        read("t.json", stored.to_string(), recipe(None, SetChoice::RelativeBudget(2.0)));
    let mut expected = stored.clone();
    expected["uncertainty"]["budget"] =
        fields(rebudgeted.as_ref().unwrap())["uncertainty"]["budget"].clone();
    assert_eq!(
        (expected["uncertainty"]["budget"].as_f64(), fields(&rebudgeted.unwrap())),
        (Some(2.0), expected.clone())
    );
}

#[test]
fn a_history_of_one_market_need_not_name_it() {
    let past = |text: &str, column: Option<&str>| {
        let one_lane = "Lane,Carrier,Loads,Now\nA,Oak,10,12\nA,Elm,10,13";
        let change = |recipe: &mut Recipe| {
            (recipe.observed, recipe.dialect.price_column) =
                (Some(source(text)), column.map(Into::into))
        };
        with(one_lane, change).map(|document| document.history().unwrap().points().concat())
    };
    let ticker = "Date,Open,Close,Volume\n2025-01-06,7,8,900\n2025-01-13,11,12,800";
    assert_eq!(
        [past(ticker, None), past(ticker, Some("open"))],
        [Ok(vec![8.0, 12.0]), Ok(vec![7.0, 11.0])]
    );
    assert_refused(past("date,XYZ\n2025-01-06,7", None), &["XYZ", "--price-column"]);
    assert_refused(past("date,lane,price\n2025-01-06,Boston,7", None), &["no column for \"A\""]);
}

#[test]
fn items_may_be_months_and_their_history_years() {
    for past in [
        "year,Jan,Feb\n2023,8,5\n2024,6,3",
        "month,2023,2024\nJan,8,6\nFeb,5,3",
        "Year,Month,Price\n2024,Jan,6\n2024,Feb,3\n2023,Jan,8\n2023,Feb,5",
    ] {
        let mut recipe = recipe(Some(Goal::All), SetChoice::Budget(9.0));
        (recipe.name, recipe.quantity) = (vec!["Month".into()], Some("MWh".into()));
        recipe.observed = Some(source(past));
        let document = read("gas.csv", "Month,MWh,Now\nJan,10,8\nFeb,20,5", recipe).unwrap();
        assert_eq!(
            figures(&document.instance),
            [[80.0, 100.0], [70.0, 80.0], [10.0, 20.0]],
            "{past}"
        );
    }
}
