//! `report`.

use serde_json::json;

use crate::stored::STORED;
use crate::support::{Desk, TENDER};

fn report(desk: &Desk, input: &str) -> String {
    desk.answer(&format!("solve {input} -o plan.json"));
    desk.answer(&format!("report {input} --plan plan.json -o page.html"));
    desk.read("page.html")
}

#[test]
fn every_problem_and_set_gets_the_decision_the_worst_case_and_the_plot_in_that_order() {
    let desk = Desk::new();
    for name in STORED {
        let page = report(&desk, &format!("stored/{name}.json"));
        let places = ["<h1>Buy", "<h2>The worst case", "<polyline class=\"plan dashed\""]
            .map(|p| page.find(p));
        assert!(places[0].is_some() && places.is_sorted(), "{name}");
        assert_eq!(page.contains("class=\"drawing"), ["route", "flow", "tree"].contains(&name));
        for flaw in ["NaN", "ended early", "not computed", "http:", "https:", "<script", "src="] {
            assert!(!page.contains(flaw), "{name}: {flaw}");
        }
    }
}

#[test]
fn a_stored_assignment_gives_its_table_with_the_pairs_as_names_and_totals_in_cents() {
    let desk = Desk::new();
    let rows = "Ash,Oak,0.1,3,5,9\nAsh,Elm,7,3,5,9\nBay,Oak,7,3,5,9\nBay,Elm,0.7,3,5,9\n";
    desk.write("quotes.csv", format!("Job,Firm,now,Days,nominal,worst\n{rows}"));
    let flags = "--one-per Job --at-most-one-per Firm --quantity Days --relative-budget 1";
    desk.answer(&format!("solve quotes.csv {flags} -o plan.json"));
    desk.answer("report plan.json -o award.csv");
    let table = desk.read("award.csv");
    assert!(
        table.contains("0,Ash Oak,now,0.3,") && table.contains("3,Bay Elm,now,2.1,"),
        "{table}"
    );
}

#[test]
fn names_stay_text() {
    let desk = Desk::new();
    let hostile = desk.read("formats/roads.csv").replace("Bridge", "</text><script>&amp;</script>");
    desk.write("roads.csv", hostile);
    for goal in ["--tree", "--from Depot --to Harbour"] {
        let page = report(&desk, &format!("roads.csv {goal} --budget 12"));
        assert!(!page.contains("<script") && page.contains("&lt;script&gt;&amp;amp;"), "{goal}");
    }
}

#[test]
fn a_long_route_and_a_large_tree_give_a_small_page() {
    let desk = Desk::new();
    let link = |at: usize| format!("{at},{},{},4,2\n", at + 1, 3 + at % 2 * 9);
    let links: String = (0..5000).map(link).collect();
    desk.write("line.csv", format!("from,to,now,nominal,deviation\n{links}"));
    for goal in ["--tree", "--from 0 --to 5000"] {
        let page = report(&desk, &format!("line.csv {goal} --budget 0"));
        assert!(page.contains("Buy 2,500 items now") && page.len() < 400_000, "{}", page.len());
    }
}

#[test]
fn a_false_plan_gets_no_report() {
    let desk = Desk::new();
    let mut result = desk.json("solve stored/tree.json");
    result["value"] = json!(1);
    desk.write("plan.json", result.to_string());
    desk.refuses("report stored/tree.json --plan plan.json -o page.html", 1, "does not hold");
    assert!(!desk.path("page.html").exists());
}

#[test]
fn a_plan_with_a_gap_is_said_to_be_within_it() {
    let desk = Desk::new();
    let input = "stored/tree.json";
    let mut result = desk.json(&format!("solve {input}"));
    let value = result["value"].as_f64().unwrap();
    for (share, words) in [(1.0, "no plan does better"), (0.999_95, "within 0.0050% of the best")] {
        result["lower_bound"] = json!(share * value);
        desk.write("plan.json", result.to_string());
        let page = desk.answer(&format!("report {input} --plan plan.json -o -"));
        assert!(page.contains(words), "{share}");
        assert_eq!(page.contains("does better"), share == 1.0);
    }
}

#[test]
fn the_best_worst_case_of_each_budget_is_as_close_as_the_page_says() {
    let desk = Desk::new();
    let input = "freight/quotes.xlsx --one-per lane --observed freight/spot-2024.csv";
    let page = report(&desk, &format!("{input} --relative-budget 2"));
    assert!(page.contains("proven to within 0.01%"));
    let table = page.split("class=\"sizes\"").nth(1).unwrap().split("</table>").next().unwrap();
    let worst_case =
        |row: &str| row.split("<td>").nth(2)?.split('<').next()?.replace(',', "").parse().ok();
    let shown: Vec<f64> = table.split("<tr").filter_map(worst_case).collect();
    assert_eq!(shown.len(), 9);
    for (step, shown) in shown.into_iter().enumerate() {
        let best =
            desk.json(&format!("solve {input} --relative-budget {} --gap 0", step as f64 / 2.0));
        assert!(
            (shown - best["value"].as_f64().unwrap()).abs() <= 1e-4 * shown + 0.5,
            "step {step}"
        );
    }
}

#[test]
fn a_tender_s_page_has_its_carriers_limits_past_and_warnings_as_text() {
    let desk = Desk::new();
    desk.write("tender/caps.csv", "Carrier,Cap\n<b>A</b>,9\nB,9\n");
    desk.write("bids.csv", "Lane,<i>Carrier,Loads,Now (€),nominal,worst\nX,<b>A</b>,4,1100,1000,2000\nX,B,4,1200,1000,2000\nY,<b>A</b>,8,550,500,900\nY,B,8,560,500,900\nTotal,,24,3410,3000,5800");
    let flags = "--one-per Lane --quantity Loads --market Lane --relative-budget 2";
    let page = report(
        &desk,
        &format!("bids.csv {flags} --limit \"Loads per <i>Carrier <= tender/caps.csv\""),
    );
    for part in
        ["for €8,880", "By &lt;i&gt;Carrier", "&lt;b&gt;A&lt;/b&gt; ≤\u{a0}9", "taken for a total"]
    {
        assert!(page.contains(part), "{part}");
    }
    assert!(!page.contains("<b>") && !page.contains("<i>"));
    let page = report(&desk, &format!("{TENDER} --cover 95%"));
    for part in [
        "By Carrier",
        "<h2>Limits",
        "of the 104 rows",
        "With hindsight",
        "not fitted on",
        "Promise held",
    ] {
        assert!(page.contains(part), "{part}");
    }
}
