//! Any network reads back the same, however its file is laid out.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use rtst_io::Document;
use rtst_path::ShortestPath;

use crate::model_dialects::{edits, mutated, seeded};
use crate::networks::congested;
use crate::support::*;

/// Its tail, head, free-flow time, and volume as a multiple of its capacity.
type Link = (u8, u8, f64, u8);

#[derive(Clone, Debug)]
struct Dialect {
    gap: &'static str,
    ending: &'static str,
    /// What follows a node's number.
    decimals: &'static str,
    /// The order of a network's columns, if a header gives it.
    order: Option<Vec<usize>>,
}

fn links() -> impl Strategy<Value = Vec<Link>> {
    let time = (0.0..1.0, -9..9).prop_map(|(digits, scale)| digits * 10_f64.powi(scale));
    vec((1..7_u8, 1..7_u8, time, 0..3_u8), 0..20)
        .prop_map(|links| [vec![(1, 2, 0.0, 1)], links].concat())
}

fn dialects() -> impl Strategy<Value = Dialect> {
    let gaps = select(&[" ", "\t", " \t", "   "][..]);
    let endings = select(&["\n", " ;\n", "\t;\r\n", ";\r", " ; ~ a remark\n\n"][..]);
    let order = proptest::option::of(Just(Vec::from_iter(0..7)).prop_shuffle());
    (gaps, endings, select(&["", ".0"][..]), order)
        .prop_map(|(gap, ending, decimals, order)| Dialect { gap, ending, decimals, order })
}

/// A TNTP network, its flows, and a DIMACS graph.
fn files(links: &[Link], Dialect { gap, ending, decimals, order }: &Dialect) -> [String; 3] {
    let arranged = |fields: &str| {
        let fields = Vec::from_iter(fields.split(' '));
        Vec::from_iter((0..7).map(|at| fields[order.as_ref().map_or(at, |order| order[at])]))
            .join(gap)
    };
    let header = arranged("init_node term_node capacity length free_flow_time b power");
    let mut network = order.as_ref().map_or(String::new(), |_| format!("~{gap}{header}\n"));
    let mut flows = format!("From To Volume Cost{ending}");
    let mut graph = format!("c made up\np sp 6 {}\n", links.len());
    for (tail, head, time, load) in links {
        let ends = format!("{tail}{decimals} {head}{decimals}");
        network += &(arranged(&format!("{ends} 50 9 {time} 0.5 2")) + ending);
        flows += &(format!("{ends} {} 777", 50 * load).replace(' ', gap) + ending);
        graph += &format!("a {ends} {time:e}\n").replace(' ', gap);
    }
    [network, flows, graph]
}

fn arcs(document: &Document) -> Vec<(u8, u8, f64)> {
    let path = document.instance.problem_as::<ShortestPath>().unwrap();
    let number = |node| document.node_name(node).parse().unwrap();
    let timed = path.arcs().iter().zip(figures(&document.instance)[1]);
    timed.map(|(&(tail, head), &time)| (number(tail), number(head), time)).collect()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_network_reads_back_the_same_in_every_dialect(links in links(), dialect in dialects()) {
        let [network, flows, graph] = files(&links, &dialect);
        let expected = Vec::from_iter(links.iter().map(|&(tail, head, time, _)| (tail, head, time)));
        prop_assert_eq!(&arcs(&read("g.gr", graph, priced(route("1", "2"))).unwrap()), &expected);
        let document = congested(network, flows, "2").unwrap();
        prop_assert_eq!(arcs(&document), expected);
        let delays = links.iter().map(|&(_, _, time, load)| time * 0.5 * f64::from(load * load));
        prop_assert_eq!(figures(&document.instance)[2], Vec::from_iter(delays));
        prop_assert!(document.warnings.is_empty());
    }

    #[test]
    fn a_mutated_network_is_read_or_refused(links in links(), dialect in dialects(), edits in edits()) {
        let [network, flows, graph] = files(&links, &dialect);
        let damaged = |text: &str| String::from_utf8(mutated(text, &edits)).unwrap();
        for read in [
            read("g.gr", damaged(&graph), priced(route("1", "2"))),
            congested(damaged(&network), flows.clone(), "2"),
            congested(network.clone(), damaged(&flows), "2"),
        ] {
            prop_assert!(read.err().is_none_or(|message| message.contains(".gr") || message.contains(".tntp")));
        }
    }
}
