//! What network and flow files share: metadata, a header, and a link on each line.

use crate::draft::Graph;
use crate::error::{Fault, quoted};
use crate::limits::{MAX_ITEMS, beyond};
use crate::lines::{count, lines};

/// The most fields of a line that are looked at.
const MOST_FIELDS: usize = 32;

/// A column: its place by the format, and the headings that it goes by, in letters alone.
type Column = (usize, &'static [&'static str]);

const TAIL: Column = (0, &["initnode", "tail", "tailnode", "from", "fromnode"]);
const HEAD: Column = (1, &["termnode", "head", "headnode", "to", "tonode"]);

/// The columns that are read after a link's two nodes. Every line must have the first.
pub(super) struct Layout<const N: usize> {
    what: &'static str,
    columns: [Column; N],
}

/// Free-flow time, capacity, B and power.
pub(super) const NETWORK: Layout<4> = Layout {
    what: "free-flow time",
    columns: [
        (4, &["freeflowtime", "fftt", "ftime"]),
        (2, &["capacity"]),
        (5, &["b", "alpha"]),
        (6, &["power", "beta"]),
    ],
};

pub(super) const FLOWS: Layout<1> = Layout { what: "volume", columns: [(2, &["volume", "flow"])] };

pub(super) struct Link<'a, const N: usize> {
    pub(super) line: usize,
    /// Its two nodes, as the file numbers them.
    pub(super) ends: (usize, usize),
    /// The text in each column of the layout, which is empty where the line has none.
    pub(super) fields: [&'a str; N],
}

#[derive(Default)]
pub(super) struct Listing<'a, const N: usize> {
    pub(super) links: Vec<Link<'a, N>>,
    pub(super) first_thru_node: usize,
    pub(super) announced_links: Option<usize>,
    /// The number of fields of the first link.
    pub(super) width: usize,
    /// Whether a header has the layout's first column.
    pub(super) is_headed: bool,
}

impl<'a, const N: usize> Listing<'a, N> {
    pub(super) fn parse(
        text: &'a str,
        layout: &Layout<N>,
        warnings: &mut Vec<String>,
    ) -> Result<Self, Fault> {
        let mut listing = Self::default();
        let mut places = ([TAIL.0, HEAD.0], layout.columns.map(|column| column.0));
        let (mut has_header, mut uneven) = (false, None);
        for (line, whole) in lines(text) {
            let (content, comment) = whole.split_once('~').unwrap_or((whole, ""));
            let (content, is_start) = (content.trim(), listing.links.is_empty());
            if let Some((key, value)) =
                content.strip_prefix('<').and_then(|rest| rest.split_once('>'))
            {
                listing.note(line, key, value.trim())?;
            } else if content.is_empty()
                || (is_start && !has_header && content.starts_with(char::is_alphabetic))
            {
                has_header |= !content.is_empty();
                let header = if content.is_empty() { comment } else { content };
                if let Some(named) = is_start.then(|| layout.places(header)).flatten() {
                    (places, listing.is_headed) = (named, true);
                }
            } else {
                let width = listing.add(line, content, places, layout.what)?;
                listing.width = if is_start { width } else { listing.width };
                // Between tabs a missing field shows. Between blanks it shifts those after it.
                let may_be_shifted = width != listing.width && !content.contains('\t');
                uneven = uneven.or(may_be_shifted.then_some((line, width)));
            }
        }
        if listing.links.is_empty() {
            return Err(Fault::whole("the file has no links"));
        }
        if let Some((line, width)) = uneven {
            let (usual, what) = (listing.width, layout.what);
            warnings.push(format!(
                "line {line} has {width} fields, but the first link has {usual}: check its {what}"
            ));
        }
        Ok(listing)
    }

    /// Takes a line of metadata, in which −1 stands for a number that is not known.
    fn note(&mut self, line: usize, key: &str, value: &str) -> Result<(), Fault> {
        match key.trim().to_ascii_uppercase().as_str() {
            "FIRST THRU NODE" if value != "-1" => {
                self.first_thru_node = count(line, "node", value)?
            }
            "NUMBER OF LINKS" => self.announced_links = value.parse().ok(),
            _ => {}
        }
        Ok(())
    }

    /// Adds the link of a line, and returns the number of its fields.
    fn add(
        &mut self,
        line: usize,
        content: &'a str,
        (nodes, others): Places<N>,
        what: &str,
    ) -> Result<usize, Fault> {
        let (content, rest) = content.split_once(';').unwrap_or((content, ""));
        let by_tabs = content.split('\t').map(str::trim);
        let is_tabbed = by_tabs.clone().nth(others[0]).is_some()
            && by_tabs.clone().take(2).all(|field| !field.is_empty() && !field.contains(' '));
        let is_field = |field: &&str| *field != ":";
        let mut fields: Vec<&str> = if is_tabbed {
            by_tabs.filter(is_field).take(MOST_FIELDS).collect()
        } else {
            content.split_whitespace().filter(is_field).take(MOST_FIELDS).collect()
        };
        if fields.len() <= others[0].max(nodes[0]).max(nodes[1]) || !rest.trim().is_empty() {
            let cause = format!("{} is not one link with a {what}", quoted(content));
            return Err(Fault::on_line(line, cause));
        }
        if self.links.len() == MAX_ITEMS {
            return Err(Fault::on_line(line, beyond(MAX_ITEMS, "links")));
        }
        let ends = (count(line, "node", fields[nodes[0]])?, count(line, "node", fields[nodes[1]])?);
        self.links.push(Link {
            line,
            ends,
            fields: others.map(|at| *fields.get(at).unwrap_or(&"")),
        });
        fields.retain(|field| !field.is_empty());
        Ok(fields.len())
    }

    /// The nodes that occur, in the order of their numbers, which may have gaps.
    pub(super) fn graph(&self) -> Graph {
        let ends = || self.links.iter().map(|link| link.ends);
        let mut nodes: Vec<usize> = ends().flat_map(|(tail, head)| [tail, head]).collect();
        nodes.sort_unstable();
        nodes.dedup();
        let at = |node| nodes.partition_point(|&other| other < node);
        let links = ends().map(|(tail, head)| (at(tail), at(head))).collect();
        Graph { nodes: nodes.iter().map(usize::to_string).collect(), links }
    }
}

/// The places on a line of a link's two nodes, and of a layout's columns.
type Places<const N: usize> = ([usize; 2], [usize; N]);

impl<const N: usize> Layout<N> {
    /// Where `header` puts the columns, if it has the nodes and the first column.
    fn places(&self, header: &str) -> Option<Places<N>> {
        let letters = |heading: &str| {
            let name = heading.split('(').next().unwrap_or_default();
            String::from_iter(name.chars().filter(char::is_ascii_alphabetic)).to_ascii_lowercase()
        };
        // A heading with a blank in it is one word only between tabs, and a unit is none.
        let cells = header.split(if header.contains('\t') { '\t' } else { ' ' }).take(1000);
        let headings = Vec::from_iter(cells.map(letters).filter(|heading| !heading.is_empty()));
        if !header.contains('\t')
            && headings.iter().any(|word| ["node", "time", "limit", "h"].contains(&&**word))
        {
            return None;
        }
        let find = |(_, names): Column| headings.iter().position(|own| names.contains(&&**own));
        let (nodes, first) = ([find(TAIL)?, find(HEAD)?], find(self.columns[0])?);
        let is_standard = first == self.columns[0].0;
        let place = |column: Column| {
            find(column).unwrap_or(if is_standard { column.0 } else { usize::MAX })
        };
        Some((nodes, self.columns.map(place)))
    }
}
