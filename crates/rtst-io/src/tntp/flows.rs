//! How much the volumes of a flow file delay each link.
//!
//! The delay is the function of the Bureau of Public Roads, for which a network file gives the
//! numbers: free-flow time × B × (volume / capacity)^power. A flow file's own `Cost` is not used,
//! since it may include distance and tolls.

use std::collections::HashMap;

use super::listing::{FLOWS, Link, Listing, NETWORK};
use crate::draft::Draft;
use crate::error::{Fault, in_file, quoted, some_of};
use crate::lines::{cost, number};
use crate::{BadFile, Source};

/// A link of a flow file has at most its nodes, volume, capacity and cost.
const WIDEST: usize = 5;

/// The delay of each item of `draft`, which was read from the `text` of the network `file`.
///
/// The `warnings` have their file's name.
pub(crate) fn delays(
    (file, text): (&str, &str),
    draft: &Draft,
    flows: Source,
    warnings: &mut Vec<String>,
) -> Result<Vec<f64>, BadFile> {
    let (flow_file, mut own_warnings) = (flows.name().to_owned(), Vec::new());
    let in_flows = |fault: Fault| fault.in_file(&flow_file);
    let volumes = volumes(flows, &mut own_warnings).map_err(in_flows)?;
    let network =
        Listing::parse(text, &NETWORK, &mut Vec::new()).map_err(|fault| fault.in_file(file))?;
    let links: HashMap<String, _> =
        network.graph().link_names().into_iter().zip(&network.links).collect();
    let mut strangers = Vec::from_iter(volumes.keys().filter(|&name| !links.contains_key(name)));
    if !strangers.is_empty() {
        strangers.sort_unstable();
        own_warnings
            .push(format!("links that the network lacks are left out: {}", some_of(strangers)));
    }
    warnings.extend(in_file(&flow_file, own_warnings));
    let of_item = |(name, &free): (&String, &f64)| {
        let lacking =
            || Fault::at(quoted(name), "the link has no volume: is this the network's flow file?");
        let volume = volumes.get(name).copied().flatten().ok_or_else(lacking).map_err(in_flows)?;
        delay(links[name], free, volume).map_err(|fault| fault.in_file(file))
    };
    draft.names.iter().flatten().zip(draft.nominal.iter().flatten()).map(of_item).collect()
}

/// The volume of each link by its name. A closed link may have none.
fn volumes(
    flows: Source,
    warnings: &mut Vec<String>,
) -> Result<HashMap<String, Option<f64>>, Fault> {
    let text = flows.into_text(None, warnings)?;
    let listing = Listing::parse(&text, &FLOWS, warnings)?;
    if listing.width > WIDEST && !listing.is_headed {
        let cause = format!(
            "a link has {} fields, as in a network. --congested needs the flow file, whose links have from, to, volume and cost",
            listing.width
        );
        return Err(Fault::on_line(listing.links[0].line, cause));
    }
    let volume = |link: &Link<1>| match link.fields[0] {
        text if text.is_empty() || text.eq_ignore_ascii_case("nan") => Ok(None),
        text => cost(link.line, "volume", text).map(Some),
    };
    let volumes = listing.links.iter().map(volume).collect::<Result<Vec<_>, _>>()?;
    Ok(listing.graph().link_names().into_iter().zip(volumes).collect())
}

fn delay(link: &Link<4>, free: f64, volume: f64) -> Result<f64, Fault> {
    let [_, capacity, b, power] = link.fields;
    let refuse = |cause: &str| {
        Err(Fault::on_line(
            link.line,
            format!("{cause}: mend it, or give --rise in place of --congested"),
        ))
    };
    if [capacity, b, power].contains(&"") {
        return refuse("the link lacks its capacity, B or power, from which its delay follows");
    }
    let capacity = number(link.line, "capacity", capacity)?;
    let (b, power) = (cost(link.line, "B", b)?, cost(link.line, "power", power)?);
    // Connectors often have no time or no B, and then any capacity.
    if free * b == 0.0 || (volume == 0.0 && power > 0.0) {
        return Ok(0.0);
    }
    match free * b * (volume / capacity).powf(power) {
        delay if delay.is_finite() && capacity >= 0.0 => Ok(delay),
        _ => refuse(&format!("a capacity of {capacity} cannot carry a volume of {volume}")),
    }
}
