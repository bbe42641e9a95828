//! Road networks and equilibrium flows of the collection Transportation Networks for Research.

use std::collections::HashMap;

use rtst_core::tolerance;

use crate::draft::{Draft, Graph};
use crate::error::{Fault, quoted, some_of};
use crate::limits::{MAX_ITEMS, beyond};
use crate::lines::{cost, count, lines, number};
use crate::{BadFile, Goal, Source};

/// The lines of a file that hold links, and what its metadata says.
#[derive(Default)]
struct Listing {
    /// The two nodes of each link, as the file numbers them.
    ends: Vec<(usize, usize)>,
    /// Each link's time, which is infinite if it is closed.
    times: Vec<f64>,
    first_thru_node: usize,
    announced_links: Option<usize>,
}

/// Reads a network. A route gets only the links that do not take it through a zone.
pub(crate) fn read(
    text: &str,
    goal: Option<&Goal>,
    warnings: &mut Vec<String>,
) -> Result<Draft, Fault> {
    let listing = Listing::parse(text, 4, "free-flow time")?;
    let found = listing.ends.len();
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
    let is_closed = |link: usize| listing.times[link].is_infinite();
    let closed: Vec<&String> =
        (0..found).filter(|&at| is_closed(at)).map(|at| &names[at]).collect();
    if !closed.is_empty() {
        warnings.push(format!("links of infinite or missing time are closed: {}", some_of(closed)));
    }
    let route = match goal {
        Some(Goal::Route { from, to, .. }) => Some([from, to].map(|end| end.trim().parse().ok())),
        _ => None,
    };
    let is_open = |link: usize| {
        let may_use = |node, end| node >= listing.first_thru_node || Some(node) == end;
        let (tail, head) = listing.ends[link];
        !is_closed(link) && route.is_none_or(|[from, to]| may_use(tail, from) && may_use(head, to))
    };
    graph.links = kept(graph.links, is_open);
    let (names, times) = (kept(names, is_open), kept(listing.times.clone(), is_open));
    let empty = Draft::new(names.len());
    Ok(Draft { names: Some(names), nominal: Some(times), graph: Some(graph), ..empty })
}

/// How much longer each link of `network` takes in the flow file `flows` than when it is empty.
pub(crate) fn delays(flows: Source, network: &Draft) -> Result<Vec<f64>, BadFile> {
    let file = flows.name().to_owned();
    let located = |fault: Fault| fault.in_file(&file);
    let text = flows.into_text(None, &mut Vec::new()).map_err(located)?;
    let listing = Listing::parse(&text, 3, "travel time").map_err(located)?;
    let times: HashMap<String, f64> =
        listing.graph().link_names().into_iter().zip(listing.times).collect();
    let links = network.names.iter().flatten().zip(network.nominal.iter().flatten());
    let delay = |(name, &free): (&String, &f64)| match times.get(name).filter(|at| at.is_finite()) {
        Some(&time) if time >= free * (1.0 - tolerance::VALUE) => Ok((time - free).max(0.0)),
        Some(time) => {
            Err(Fault::at(quoted(name), format!("{time} is below the free-flow time, {free}")))
        }
        None => {
            Err(Fault::at(quoted(name), "the link has no time: is this the network's flow file?"))
        }
    };
    links.map(delay).collect::<Result<_, _>>().map_err(located)
}

fn kept<T>(list: Vec<T>, keeps: impl Fn(usize) -> bool) -> Vec<T> {
    list.into_iter().enumerate().filter(|&(at, _)| keeps(at)).map(|(_, entry)| entry).collect()
}

impl Listing {
    /// Reads the links, each with the `what` in its field number `time_field` from 0.
    fn parse(text: &str, time_field: usize, what: &str) -> Result<Self, Fault> {
        let mut listing = Self::default();
        let mut may_be_header = true;
        for (line, content) in lines(text) {
            let content = content.split('~').next().unwrap_or_default().trim();
            if let Some((key, value)) =
                content.strip_prefix('<').and_then(|rest| rest.split_once('>'))
            {
                match key.trim().to_ascii_uppercase().as_str() {
                    "FIRST THRU NODE" => {
                        listing.first_thru_node = count(line, "node", value.trim())?
                    }
                    "NUMBER OF LINKS" => listing.announced_links = value.trim().parse().ok(),
                    _ => {}
                }
            } else if may_be_header && content.starts_with(char::is_alphabetic) {
                may_be_header = false;
            } else if !content.is_empty() {
                may_be_header = false;
                listing.add(line, content, time_field, what)?;
            }
        }
        if listing.ends.is_empty() {
            return Err(Fault::whole("the file has no links"));
        }
        Ok(listing)
    }

    fn add(
        &mut self,
        line: usize,
        content: &str,
        time_field: usize,
        what: &str,
    ) -> Result<(), Fault> {
        let (content, rest) = content.split_once(';').unwrap_or((content, ""));
        // Only tabs can show an empty field.
        let by_tabs = content.split('\t').map(str::trim);
        let is_tabbed = by_tabs.clone().nth(time_field).is_some()
            && by_tabs.clone().take(2).all(|field| !field.is_empty() && !field.contains(' '));
        let is_field = |field: &&str| *field != ":";
        let fields: Vec<&str> = if is_tabbed {
            by_tabs.filter(is_field).take(5).collect()
        } else {
            content.split_whitespace().filter(is_field).take(5).collect()
        };
        if fields.len() <= time_field || !rest.trim().is_empty() {
            let cause = format!("{} is not one link with a {what}", quoted(content));
            return Err(Fault::on_line(line, cause));
        }
        if self.ends.len() == MAX_ITEMS {
            return Err(Fault::on_line(line, beyond(MAX_ITEMS, "links")));
        }
        self.ends.push((count(line, "node", fields[0])?, count(line, "node", fields[1])?));
        self.times.push(match fields[time_field] {
            time if time.is_empty() || time.eq_ignore_ascii_case("nan") => f64::INFINITY,
            time if number(line, what, time)? == f64::INFINITY => f64::INFINITY,
            time => cost(line, what, time)?,
        });
        Ok(())
    }

    /// The nodes that occur, in the order of their numbers, which may have gaps.
    fn graph(&self) -> Graph {
        let mut nodes: Vec<usize> =
            self.ends.iter().flat_map(|&(tail, head)| [tail, head]).collect();
        nodes.sort_unstable();
        nodes.dedup();
        let at = |node| nodes.partition_point(|&other| other < node);
        let links = self.ends.iter().map(|&(tail, head)| (at(tail), at(head))).collect();
        Graph { nodes: nodes.iter().map(usize::to_string).collect(), links }
    }
}
