//! Making an instance of a file's items and a [`Recipe`].

mod doubts;
mod goal;
mod limits;
mod markets;
mod program;
mod set;

use std::any::Any;
use std::sync::Arc;

use rtst_core::{Instance, Invalid};
use rtst_uncertainty::{AbsoluteBudget, RelativeBudget};

use self::limits::Limiter;
use self::markets::Markets;
pub(crate) use self::program::program;
use self::set::Outlook;
use crate::draft::Draft;
use crate::error::{Fault, in_file};
use crate::later_prices::series_of;
use crate::pricing::{Given, coordinate_names, inner_set, with_inner_set};
use crate::table::{ItemTable, Prices, Series, read_history};
use crate::{BadFile, Document, Recipe, find_items};

/// The instance of a network or model called `file`, or of a `table`.
pub(crate) fn instance(
    file: &str,
    mut draft: Draft,
    mut table: Option<ItemTable>,
    mut recipe: Recipe,
) -> Result<Document, BadFile> {
    let located = |fault: Fault| fault.in_file(file);
    if recipe.goal.is_none() && draft.constraints.is_none() {
        return Err(located(goal::missing()));
    }
    let (mut warnings, mut doubted) = (Vec::new(), Vec::new());
    let markets = Markets::new(draft.markets.take());
    let given = markets.given(&mut draft, &recipe).map_err(located)?;
    let past = past_prices(&draft, table.as_ref(), &markets, &mut recipe, &mut warnings)?;
    let outlook = Outlook::new(given, past, &recipe, &mut warnings);
    let outlook =
        outlook.map_err(|(at, cause)| located(draft.fault(markets.first_row(at), cause)))?;
    if let Some(table) = &mut table {
        doubted.extend(doubts::of_prices(&draft, &outlook, &markets));
        doubted.extend(doubts::of_quantity(table));
        doubted
            .extend(markets.names.is_none().then(|| doubts::of_market(table, &outlook)).flatten());
        table.add_reversed(&draft.reversible);
    }
    let rows = draft.add_reversed();
    let now = prices_now(&mut draft, &rows, &outlook, &markets, &recipe).map_err(located)?;
    let mut pricing = markets.pricing(&draft, &rows, &recipe).map_err(located)?;
    let names = markets.names.as_deref().or(draft.names.as_deref());
    let set = outlook.build(&mut pricing, &recipe, &draft, names).map_err(located)?;
    // The problem comes last, so that a large graph is not held while the set is being built.
    let (problem, node_names) = goal::problem(&mut draft, &recipe).map_err(located)?;
    let invalid = |invalid| BadFile::of(file, invalid, draft.names.as_deref());
    let set = markets.expose(set, &draft, &rows, &pricing).map_err(invalid)?;
    let mut instance = Instance::from_shared(problem, now, set).map_err(invalid)?;
    if let Some(names) = draft.names.take() {
        instance =
            instance.with_names(names).map_err(|invalid| BadFile::of(file, invalid, None))?;
    }
    let instance = without_bids(instance, &mut draft, &rows, &recipe).map_err(located)?;
    if let Some(table) = &table {
        doubted.extend(doubts::of_free_items(&draft, &instance, node_names.is_some()));
        doubted.extend((!recipe.two_way).then(|| doubts::of_direction(table, &instance)).flatten());
        warnings.extend(doubts::of_budget(&recipe, &instance));
    }
    warnings.extend(in_file(file, doubted).into_iter().chain(doubts::of_ratios(&recipe)));
    let (table, row_names) = (table.map(Arc::new), draft.row_names);
    limited(
        file,
        Document { node_names, warnings, row_names, table, pricing, ..instance.into() },
        &recipe,
    )
}

/// An instance that was read from `file`, with the new set, commitments and limits of `recipe`.
pub(crate) fn amended(
    file: &str,
    mut document: Document,
    mut recipe: Recipe,
) -> Result<Document, BadFile> {
    let located = |fault: Fault| fault.in_file(file);
    let Document { instance, warnings, pricing, .. } = &mut document;
    if recipe.set.is_some() || recipe.observed.is_some() {
        let own: &dyn Any = inner_set(instance);
        let absolute = own.downcast_ref::<AbsoluteBudget>().map(|s| [s.nominal(), s.deviation()]);
        let relative = own.downcast_ref::<RelativeBudget>().map(|s| [s.nominal(), s.deviation()]);
        let mut given = Given::default();
        match absolute.or(relative) {
            Some(own) => [given.nominal, given.deviation] = own.map(|list| Some(list.to_vec())),
            None if recipe.observed.is_some() => {}
            None => {
                let cause = "only an absolute_budget or a relative_budget can take a new budget";
                return Err(located(Fault::at("uncertainty", cause)));
            }
        }
        let past = set::observed(&series_of(instance, pricing), &mut recipe, warnings)?;
        let outlook = Outlook::new(given, past, &recipe, warnings);
        let outlook = outlook.map_err(|(_, cause)| located(Fault::at("uncertainty", cause)))?;
        let set = outlook.build(pricing, &recipe, &Draft::new(0), coordinate_names(instance));
        *instance = with_inner_set(instance.clone(), set.map_err(located)?)
            .map_err(|invalid| BadFile::of(file, invalid, None))?;
    }
    if instance.is_signed() {
        return program::amended(document, &recipe).map_err(located);
    }
    *instance = committed(instance.clone(), &recipe, &[]).map_err(located)?;
    limited(file, document, &recipe)
}

/// The past prices of the draft's rows or markets.
fn past_prices(
    draft: &Draft,
    table: Option<&ItemTable>,
    markets: &Markets,
    recipe: &mut Recipe,
    warnings: &mut Vec<String>,
) -> Result<Option<Prices>, BadFile> {
    if recipe.observed.is_none() {
        return Ok(None);
    }
    let mut series = match &markets.names {
        Some(names) => Series::new(Some(names), names.len()),
        None => Series::new(draft.names.as_deref(), draft.items),
    };
    series.noun = if markets.names.is_some() { "market" } else { "item" };
    series.units = table.map(|table| table.units.clone()).unwrap_or_default();
    let columns = table.filter(|_| markets.names.is_none()).map(ItemTable::label_columns);
    let spare =
        recipe.observed.clone().filter(|_| columns.as_ref().is_some_and(|all| !all.is_empty()));
    set::observed(&series, recipe, warnings).map_err(|mut bad| {
        // The history may well be one of markets.
        let fits = |&column: &usize| {
            let names = table.into_iter().flat_map(|table| table.groups(column));
            let names: Vec<String> = names.map(|group| group.0).collect();
            let mut lenient = recipe.dialect.clone();
            (lenient.fill_gaps, lenient.skip_gaps, lenient.negative_as_zero) = (true, false, true);
            let series = Series::new(Some(&names), names.len());
            spare.clone().is_some_and(|source| read_history(source, &series, &lenient).is_ok())
        };
        if let Some((table, column)) = table.zip(columns.into_iter().flatten().take(4).find(fits)) {
            let heading = doubts::typed(table.headings()[column]);
            bad.cause +=
                &format!(". It has a price for each {heading}, so give --market {heading}");
        }
        bad
    })
}

/// What the items that come from these `rows` cost now.
fn prices_now(
    draft: &mut Draft,
    rows: &[usize],
    outlook: &Outlook,
    markets: &Markets,
    recipe: &Recipe,
) -> Result<Vec<f64>, Fault> {
    let own = draft.now.take();
    let totals = |price: &dyn Fn(usize) -> f64| {
        rows.iter().map(|&row| price(row) * draft.quantity(row)).collect()
    };
    match (recipe.premium, own, &outlook.nominal) {
        (Some(premium), _, Some(nominal)) => {
            Ok(totals(&|row| nominal[markets.of(row)] * (1.0 + premium)))
        }
        (Some(_), _, None) => {
            Err(draft.lacking("nominal", "give past prices with --observed FILE"))
        }
        (None, Some(now), _) => Ok(totals(&|row| now[row])),
        (None, None, _) => Err(draft.lacking("now", "give --premium R for (1 + R) × nominal")),
    }
}

/// The instance with the recipe's commitments, which must cover each row that has no price now.
fn without_bids(
    instance: Instance,
    draft: &mut Draft,
    rows: &[usize],
    recipe: &Recipe,
) -> Result<Instance, Fault> {
    let is_unquoted = |&item: &usize| draft.unquoted.binary_search(&rows[item]).is_ok();
    let unquoted: Vec<usize> = (0..rows.len()).filter(is_unquoted).collect();
    let instance = committed(instance, recipe, if recipe.allow_no_bid { &unquoted } else { &[] })?;
    let Some(&item) = unquoted.iter().find(|item| instance.not_now().binary_search(item).is_err())
    else {
        return Ok(instance);
    };
    draft.names = instance.names().map(<[_]>::to_vec);
    let cure = "if there is no bid, give --allow-no-bid, or list the item in --not-now";
    Err(draft.fault(rows[item], format!("the price `now` is missing; {cure}")))
}

/// The instance with the recipe's commitments added to its own. The `unquoted` cannot be bought now.
fn committed(instance: Instance, recipe: &Recipe, unquoted: &[usize]) -> Result<Instance, Fault> {
    if recipe.buy_now.is_empty() && recipe.not_now.is_empty() && unquoted.is_empty() {
        return Ok(instance);
    }
    let gather = |flag: &str, own: &[usize], lists: &[String]| {
        let mut items = own.to_vec();
        for list in lists {
            items.extend(find_items(&instance, list).map_err(|cause| Fault::at(flag, cause))?);
        }
        items.sort_unstable();
        items.dedup();
        Ok::<_, Fault>(items)
    };
    let buy_now = gather("--buy-now", instance.buy_now(), &recipe.buy_now)?;
    let not_now = gather("--not-now", &[instance.not_now(), unquoted].concat(), &recipe.not_now)?;
    instance.clone().with_commitments(&buy_now, &not_now).map_err(|mut invalid: Invalid| {
        let has_bid = invalid.item.is_none_or(|item| !unquoted.contains(&item));
        invalid.place = if has_bid { "--not-now" } else { "--allow-no-bid" }.into();
        Fault::of(invalid, instance.names())
    })
}

/// The document with the recipe's limits added to its own.
fn limited(file: &str, mut document: Document, recipe: &Recipe) -> Result<Document, BadFile> {
    let Document { instance, table, warnings, .. } = &mut document;
    if !recipe.limits.is_empty() {
        let limiter = Limiter { file, instance, table: table.as_deref(), dialect: &recipe.dialect };
        let mut limits = instance.limits().to_vec();
        for rule in &recipe.limits {
            limits.extend(limiter.limits(rule, warnings)?);
        }
        let limited = instance.clone().with_limits(limits);
        *instance = limited.map_err(|invalid| BadFile::of(file, invalid, instance.names()))?;
    }
    Ok(document)
}
