//! Warnings where the input can be read as it stands, but probably means something else.

use std::collections::HashSet;

use rtst_core::Instance;
use rtst_path::ShortestPath;
use rtst_uncertainty::AbsoluteBudget;

use super::markets::Markets;
use super::set::Outlook;
use crate::draft::Draft;
use crate::error::quoted;
use crate::pricing::{far_apart, inner_set};
use crate::ruled_out::reach;
use crate::table::{ItemTable, is_quantity_heading, one_way_column};
use crate::{Recipe, SetChoice};

/// How many of a table's first rows are looked at.
const SAMPLE: usize = 10_000;

/// Ratios that look as if they were meant in percent.
pub(super) fn of_ratios(recipe: &Recipe) -> impl Iterator<Item = String> {
    // A premium is seldom the whole price again, whereas spot prices do rise severalfold.
    let ratios = [("--premium", recipe.premium, 1.0), ("--rise", recipe.rise, 4.0)];
    ratios.into_iter().filter_map(|(flag, ratio, usual)| {
        let ratio =
            ratio.filter(|&ratio| ratio > usual && !recipe.in_percent.iter().any(|f| f == flag))?;
        Some(format!(
            "{flag} {ratio} means {:.0}%; for {ratio}%, give {flag} {ratio}%",
            ratio * 100.0
        ))
    })
}

/// A budget that looks as if it were meant to be of the other kind.
pub(super) fn of_budget(recipe: &Recipe, instance: &Instance) -> Option<String> {
    let set = inner_set(instance);
    match recipe.set {
        Some(SetChoice::RelativeBudget(budget)) if budget > 2.0 * set.items() as f64 => {
            Some(format!(
                "--relative-budget {budget} lets all {} prices rise fully; for an amount of money, give \
             --budget",
                set.items()
            ))
        }
        Some(SetChoice::Budget(budget)) if budget > 0.0 && budget <= set.items() as f64 => {
            let set = (set as &dyn std::any::Any).downcast_ref::<AbsoluteBudget>();
            let rises =
                set.into_iter().flat_map(AbsoluteBudget::deviation).filter(|&&rise| rise > 0.0);
            rises.copied().reduce(f64::min).filter(|least| budget < least / 20.0).map(|_| format!(
                "--budget {budget} is money, and far less than any price can rise; for a number of \
                 prices, give --relative-budget"
            ))
        }
        _ => None,
    }
}

/// Items that can be bought now for nothing. A network may well have such links.
pub(super) fn of_free_items(
    draft: &Draft,
    instance: &Instance,
    is_network: bool,
) -> Option<String> {
    let is_free = |&item: &usize| {
        instance.first_stage_costs()[item] == 0.0
            && draft.quantity(item) > 0.0
            && instance.not_now().binary_search(&item).is_err()
    };
    let free: Vec<usize> = (0..draft.lines.len()).filter(is_free).collect();
    let floor = (is_network && !free.is_empty()).then(|| instance.set().floor());
    let mut free =
        free.into_iter().filter(|&item| floor.as_ref().is_none_or(|low| low[item] > 0.0));
    let first = free.next()?;
    let name = instance.names().map_or(format!("item {first}"), |names| quoted(&names[first]));
    let more =
        Some(free.count()).filter(|&more| more > 0).map(|more| format!(", like {more} more"));
    Some(format!(
        "row {} ({name}) costs 0 now{}, so it is read as free; if there is no bid, empty the cell and \
         give --allow-no-bid",
        draft.lines[first],
        more.unwrap_or_default()
    ))
}

/// Later prices in a table that look like none, or like prices of other things than those now.
pub(super) fn of_prices(draft: &Draft, outlook: &Outlook, markets: &Markets) -> Vec<String> {
    let (Some(now), Some(nominal)) = (&draft.now, &outlook.nominal) else { return Vec::new() };
    let later = |row: usize| nominal[markets.of(row)];
    let unknown = (0..draft.items).find(|&row| later(row) == 0.0 && now[row] > 0.0).map(|row| {
        let place = draft.place(row);
        format!("{place} has a nominal price of 0, so it is read as free later; if the price is unknown, estimate it")
    });
    let sample: Vec<f64> = (0..draft.items.min(SAMPLE)).map(later).collect();
    let apart = far_apart(now, &sample).map(|ratio| {
        format!(
            "the prices now are {ratio} the usual later ones; if they are in another unit, convert \
             them, and if they are totals, give prices for one unit and --quantity COLUMN"
        )
    });
    let is_share = |deviation: &&Vec<f64>| {
        let rises = || deviation.iter().zip(nominal).filter(|(rise, _)| **rise > 0.0);
        rises().count() > 0 && rises().all(|(&rise, &price)| rise <= 1.0 && price >= 100.0)
    };
    let shares = outlook.stated_deviation().filter(is_share).map(|_| {
        "no deviation is above 1, and they are read as money; if they are shares of the price, write \
         them as percentages, like 25%"
            .into()
    });
    [unknown, shares, apart].into_iter().flatten().collect()
}

/// A column that looks like quantities, where none is given.
pub(super) fn of_quantity(table: &ItemTable) -> Option<String> {
    let is_quantity = |&(column, heading): &(usize, &str)| {
        !table.has_role(column) && is_quantity_heading(heading) && table.number(0, column).is_some()
    };
    let mut columns = table.headings().into_iter().enumerate();
    let (_, heading) = columns.find(is_quantity).filter(|_| table.quantity_column().is_none())?;
    let (name, typed) = (quoted(heading), typed(heading));
    Some(format!(
        "the column {name} is not used; if the prices are for one unit, give --quantity {typed}"
    ))
}

/// A column whose groups each have one later price, where no market is given.
pub(super) fn of_market(table: &ItemTable, outlook: &Outlook) -> Option<String> {
    let nominal = outlook.nominal.as_ref()?;
    let price = |row: usize| {
        (nominal[row].to_bits(), outlook.deviation.as_ref().map(|all| all[row].to_bits()))
    };
    let sample = table.items().min(SAMPLE);
    let distinct = (0..sample).map(price).collect::<HashSet<_>>().len();
    let is_market = |&column: &usize| {
        let labelled: HashSet<_> =
            (0..sample).map(|row| (table.text(row, column), price(row))).collect();
        let labels = labelled.iter().map(|pair| pair.0).collect::<HashSet<_>>().len();
        labelled.len() == labels
            && labels < sample
            && (labels == distinct || Some(column) == table.group_column())
    };
    let others = || {
        table.label_columns().into_iter().filter(|&column| !table.has_role(column)).find(is_market)
    };
    let column =
        (distinct < sample).then(|| table.group_column().filter(is_market).or_else(others))??;
    let heading = table.headings()[column];
    Some(format!(
        "the rows of each {} have the same later price, but each rises on its own and uses up the \
         budget; if it is one price, give --market {}",
        quoted(heading),
        typed(heading)
    ))
}

/// A list of arcs that looks like one of roads which run both ways.
pub(super) fn of_direction(table: &ItemTable, instance: &Instance) -> Option<String> {
    let path = instance.problem_as::<ShortestPath>()?;
    let cure = "if the rows can be used both ways, give --two-way";
    if let Some(column) = one_way_column(table) {
        let heading = quoted(table.headings()[column]);
        return Some(format!("the column {heading} is not used, so each row is one-way; {cure}"));
    }
    let mut arcs = path.arcs().to_vec();
    arcs.sort_unstable();
    if arcs.iter().any(|&(tail, head)| tail != head && arcs.binary_search(&(head, tail)).is_ok()) {
        return None;
    }
    let mut forward = vec![Vec::new(); path.nodes()];
    arcs.iter().for_each(|&(tail, head)| forward[tail].push(head));
    let runs_back = arcs.iter().any(|&(tail, head)| head == path.source() || tail == path.target());
    (runs_back || !reach(&forward, path.source())[path.target()])
        .then(|| format!("each row is one-way, and none has a row for the way back; {cure}"))
}

/// A heading as it is typed in a shell.
pub(super) fn typed(heading: &str) -> String {
    if heading.chars().all(char::is_alphanumeric) { heading.into() } else { quoted(heading) }
}
