//! TNTP networks and DIMACS graphs.

use rtst_io::{Document, Source};

use crate::support::*;

fn town(text: String, from: &str) -> Result<Document, String> {
    read("town.tntp", text, priced(route(from, "5")))
}

fn network() -> String {
    sample_text("formats/town_net.tntp")
}

#[test]
fn a_route_does_not_pass_through_a_zone() {
    let through = ["1->3", "3->4", "3->4#2", "4->5", "3->5"];
    assert_eq!(town(network(), "1").unwrap().instance.names().unwrap(), through);
    assert_eq!(town(network(), "2").unwrap().item_name(0), "2->5");
    let open = network().replace("<FIRST THRU NODE> 3\n", "");
    assert_eq!(town(open, "1").unwrap().instance.items(), 7);
}

#[test]
fn a_link_of_infinite_or_missing_time_is_closed_with_a_warning() {
    for time in ["inf", "", "nan"] {
        let document = town(network().replace("\t6\t", &format!("\t{time}\t")), "1").unwrap();
        assert_eq!(figures(&document.instance)[1], [4.0, 2.5, 2.0, 3.0]);
        assert!(document.warnings[0].contains("3->5"));
    }
}

pub(crate) fn congested(network: String, flows: String, to: &str) -> Result<Document, String> {
    let mut recipe = priced(route("1", to));
    (recipe.rise, recipe.congested) = (None, Source::new("flow.tntp", flows).ok());
    read("town.tntp", network, recipe)
}

fn flows() -> String {
    sample_text("formats/town_flow.tntp")
}

#[test]
fn a_delay_follows_from_the_volume_whatever_the_cost_includes() {
    let unknown = "<NUMBER OF NODES> -1\n<FIRST THRU NODE> -1\n<NUMBER OF LINKS> -1\n";
    for flows in [flows(), flows().replace("13.6", "250"), unknown.to_owned() + &flows()] {
        let document = congested(network(), flows, "5").unwrap();
        let thousandths = figures(&document.instance)[2].iter().map(|delay| (1e3 * delay).round());
        assert_eq!(Vec::from_iter(thousandths), [9600.0, 375.0, 4800.0, 0.0, 900.0]);
        assert!(document.warnings.is_empty());
    }
}

#[test]
fn flows_that_do_not_fit_their_network_are_named() {
    let refused = |network, flows, parts| assert_refused(congested(network, flows, "5"), parts);
    refused(network(), flows().replace("3\t5\t900\t6.9\n", ""), &["flow.tntp", "3->5"]);
    refused(network(), flows().replace("\t0\t", "\t-1\t"), &["flow.tntp", "line 7", "negative"]);
    refused(network(), network(), &["flow.tntp", "needs the flow file"]);
    refused(network().replace("\t0.15\t4", ""), flows(), &["town.tntp", "line 10", "--rise"]);
    refused(network().replace("900", "0"), flows(), &["town.tntp", "line 10", "capacity"]);
    let more = congested(network(), flows() + "5\t9\t1\t1\n", "5").unwrap();
    assert!(more.warnings[0].starts_with("flow.tntp") && more.warnings[0].contains("5->9"));
}

#[test]
fn a_field_that_is_missing_between_blanks_brings_a_warning() {
    let shifted = network().replace("900\t1\t2.5", "900\t2.5").replace('\t', " ");
    assert!(town(shifted, "1").unwrap().warnings[0].contains("line 11"));
}

#[test]
fn a_broken_network_is_refused_with_its_line() {
    assert_refused(town(network().replace("2.5", "slow"), "1"), &["line 11", "slow"]);
    assert_refused(town(network().replace("2.5", "-2.5"), "1"), &["line 11", "negative"]);
    assert_refused(town(network().replace("LINKS> 7", "LINKS> 8"), "1"), &["7 of its 8"]);
    assert_refused(town(network(), "6"), &["--from", "\"6\""]);
}

#[test]
fn a_dimacs_graph_keeps_its_node_numbers_and_is_checked_against_its_heading() {
    let graph = |text: String| read("town.gr", text, priced(route("1", "4")));
    let text = || sample_text("formats/town.gr");
    let instance = graph(text()).unwrap().instance;
    assert_eq!(instance.names().unwrap()[..3], ["1->2", "2->3", "2->3#2"]);
    assert_eq!(figures(&instance)[1], [40.0, 25.0, 20.0, 30.0, 60.0, 5.0]);
    assert_refused(graph(text().replace("a 4 1", "a 5 1")), &["line 8", "node 5"]);
    assert_refused(graph(text().replace("sp 4 6", "sp 4 7")), &["6 of its 7"]);
    assert_refused(graph(text().replace("sp 4 6", "sp 99999999999 6")), &["limit"]);
}
