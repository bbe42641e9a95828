//! Graphs of the 9th DIMACS Implementation Challenge: `p sp NODES ARCS`, then `a TAIL HEAD LENGTH`.

use crate::draft::{Draft, Graph};
use crate::error::{Fault, quoted};
use crate::limits::{MAX_ITEMS, MAX_NODES, beyond};
use crate::lines::{cost, count, lines};

pub(crate) fn read(text: &str) -> Result<Draft, Fault> {
    let mut size: Option<(usize, usize)> = None;
    let (mut links, mut lengths) = (Vec::new(), Vec::new());
    for (line, content) in lines(text).filter(|(_, text)| !text.trim_start().starts_with('c')) {
        let refuse = |cause: String| Err(Fault::on_line(line, cause));
        match (&content.split_whitespace().take(5).collect::<Vec<_>>()[..], size) {
            (["p", "sp", nodes, arcs], None) => {
                let (nodes, arcs) = (count(line, "count", nodes)?, count(line, "count", arcs)?);
                if nodes > MAX_NODES {
                    return refuse(beyond(MAX_NODES, "nodes"));
                }
                if arcs > MAX_ITEMS {
                    return refuse(beyond(MAX_ITEMS, "arcs"));
                }
                size = Some((nodes, arcs));
            }
            (["a", tail, head, length], Some((nodes, arcs))) => {
                let node = |text| match count(line, "node", text)? {
                    node if (1..=nodes).contains(&node) => Ok(node - 1),
                    node => {
                        Err(Fault::on_line(line, format!("node {node} is not in 1 to {nodes}")))
                    }
                };
                if links.len() == arcs {
                    return refuse(format!(
                        "there are more arcs than the {arcs} that `p` announces"
                    ));
                }
                links.push((node(tail)?, node(head)?));
                lengths.push(cost(line, "length", length)?);
            }
            (_, None) => return refuse(format!("{} is not `p sp NODES ARCS`", quoted(content))),
            _ => return refuse(format!("{} is not `a TAIL HEAD LENGTH`", quoted(content))),
        }
    }
    let (nodes, arcs) = size.ok_or_else(|| Fault::whole("there is no line `p sp NODES ARCS`"))?;
    if links.len() < arcs {
        let cause = format!("the file ends after {} of its {arcs} arcs", links.len());
        return Err(Fault::whole(cause));
    }
    let graph = Graph { nodes: (1..=nodes).map(|node| node.to_string()).collect(), links };
    let names = Some(graph.link_names());
    Ok(Draft { names, nominal: Some(lengths), graph: Some(graph), ..Draft::new(arcs) })
}
