//! Road networks and equilibrium flows of the collection Transportation Networks for Research.

mod flows;
mod listing;

pub(crate) use self::flows::delays;
use self::listing::{Listing, NETWORK};
use crate::Goal;
use crate::draft::Draft;
use crate::error::{Fault, some_of};
use crate::lines::{cost, number, whole};

/// Reads a network. A route gets only the links that do not take it through a zone.
pub(crate) fn read(
    text: &str,
    goal: Option<&Goal>,
    warnings: &mut Vec<String>,
) -> Result<Draft, Fault> {
    let listing = Listing::parse(text, &NETWORK, warnings)?;
    let times = listing.links.iter().map(|link| time(link.line, link.fields[0]));
    let times = times.collect::<Result<Vec<f64>, Fault>>()?;
    let found = times.len();
    match listing.announced_links {
        Some(links) if links > found => {
            return Err(Fault::whole(format!("the file ends after {found} of its {links} links")));
        }
        Some(links) if links < found => {
            warnings.push(format!("<NUMBER OF LINKS> is {links}, but all {found} links are read"));
        }
        _ => {}
    }
    let mut graph = listing.graph();
    let names = graph.link_names();
    let is_closed = |link: usize| times[link].is_infinite();
    let closed: Vec<&String> =
        (0..found).filter(|&at| is_closed(at)).map(|at| &names[at]).collect();
    if !closed.is_empty() {
        warnings.push(format!("links of infinite or missing time are closed: {}", some_of(closed)));
    }
    let route = match goal {
        Some(Goal::Route { from, to, .. }) => Some([from, to].map(|end| whole(end.trim()))),
        _ => None,
    };
    let is_open = |link: usize| {
        let may_use = |node, end| node >= listing.first_thru_node || Some(node) == end;
        let (tail, head) = listing.links[link].ends;
        !is_closed(link) && route.is_none_or(|[from, to]| may_use(tail, from) && may_use(head, to))
    };
    graph.links = kept(graph.links, is_open);
    let (names, times) = (kept(names, is_open), kept(times.clone(), is_open));
    let empty = Draft::new(names.len());
    Ok(Draft { names: Some(names), nominal: Some(times), graph: Some(graph), ..empty })
}

/// A free-flow time, which is infinite if the link is closed.
fn time(line: usize, text: &str) -> Result<f64, Fault> {
    let what = "free-flow time";
    let is_missing = text.is_empty() || text.eq_ignore_ascii_case("nan");
    if is_missing || number(line, what, text)? == f64::INFINITY {
        return Ok(f64::INFINITY);
    }
    cost(line, what, text)
}

fn kept<T>(list: Vec<T>, keeps: impl Fn(usize) -> bool) -> Vec<T> {
    list.into_iter().enumerate().filter(|&(at, _)| keeps(at)).map(|(_, entry)| entry).collect()
}
