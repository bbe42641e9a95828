//! Making an instance of a file's items and a [`Recipe`].

mod goal;
mod set;

use rtst_core::{Instance, Invalid};
use rtst_uncertainty::{AbsoluteBudget, RelativeBudget};

pub(crate) use self::set::is_fitted;
use crate::draft::Draft;
use crate::error::Fault;
use crate::{BadFile, Document, Recipe, find_items};

/// The instance of a table, network or model called `file`.
pub(crate) fn instance(
    file: &str,
    mut draft: Draft,
    mut recipe: Recipe,
) -> Result<Document, BadFile> {
    let located = |fault: Fault| fault.in_file(file);
    if recipe.goal.is_none() && draft.constraints.is_none() {
        return Err(located(goal::missing()));
    }
    let mut warnings = Vec::new();
    let history = set::history(&draft, &mut recipe, &mut warnings)?;
    set::fill_in(&mut draft, &recipe, history.as_ref(), &mut warnings).map_err(located)?;
    let now = prices_now(&mut draft, &recipe).map_err(located)?;
    let set = set::build(&mut draft, &recipe, history).map_err(located)?;
    // The problem comes last, so that a large graph is not held while the set is being built.
    let (problem, node_names) = goal::problem(&mut draft, &recipe).map_err(located)?;
    let invalid = |invalid| BadFile::of(file, invalid, draft.names.as_deref());
    let mut instance = Instance::from_shared(problem, now, set).map_err(invalid)?;
    if let Some(names) = draft.names.take() {
        instance =
            instance.with_names(names).map_err(|invalid| BadFile::of(file, invalid, None))?;
    }
    let instance = committed(instance, &recipe).map_err(located)?;
    let is_barred = |item: &&usize| instance.not_now().binary_search(item).is_ok();
    if let Some(&item) = draft.unquoted.iter().find(|item| !is_barred(item)) {
        draft.names = instance.names().map(<[_]>::to_vec);
        let cause = "the price `now` is missing; if there is no quote, list the item in --not-now";
        return Err(located(draft.fault(item, cause)));
    }
    Ok(Document { instance, node_names, warnings, row_names: draft.row_names })
}

/// An instance that was read from `file`, with the new set and commitments of `recipe`.
pub(crate) fn amended(
    file: &str,
    document: Document,
    mut recipe: Recipe,
) -> Result<Document, BadFile> {
    let located = |fault: Fault| fault.in_file(file);
    let Document { mut instance, node_names, mut warnings, row_names } = document;
    if recipe.set.is_some() || recipe.observed.is_some() {
        let mut draft = Draft::new(instance.items());
        draft.names = instance.names().map(<[_]>::to_vec);
        let absolute =
            instance.set_as::<AbsoluteBudget>().map(|set| [set.nominal(), set.deviation()]);
        let relative =
            instance.set_as::<RelativeBudget>().map(|set| [set.nominal(), set.deviation()]);
        match absolute.or(relative) {
            Some(own) => [draft.nominal, draft.deviation] = own.map(|list| Some(list.to_vec())),
            None if recipe.observed.is_some() => {}
            None => {
                let cause = "only an absolute_budget or a relative_budget can take a new budget";
                return Err(located(Fault::at("uncertainty", cause)));
            }
        }
        let history = set::history(&draft, &mut recipe, &mut warnings)?;
        set::fill_in(&mut draft, &recipe, history.as_ref(), &mut warnings).map_err(located)?;
        let set = set::build(&mut draft, &recipe, history).map_err(located)?;
        instance = instance.with_set(set).map_err(|invalid| BadFile::of(file, invalid, None))?;
    }
    Ok(Document {
        instance: committed(instance, &recipe).map_err(located)?,
        node_names,
        warnings,
        row_names,
    })
}

fn prices_now(draft: &mut Draft, recipe: &Recipe) -> Result<Vec<f64>, Fault> {
    match (recipe.premium, draft.now.take(), &draft.nominal) {
        (Some(premium), _, Some(nominal)) => Ok(scaled(nominal, 1.0 + premium)),
        (Some(_), _, None) => {
            Err(lacking(draft, "nominal", "give past prices with --observed FILE"))
        }
        (None, Some(now), _) => Ok(now),
        (None, None, _) => Err(lacking(draft, "now", "give --premium R for (1 + R) × nominal")),
    }
}

fn scaled(prices: &[f64], factor: f64) -> Vec<f64> {
    prices.iter().map(|price| price * factor).collect()
}

/// The fault of a file that does not give `what`.
fn lacking(draft: &Draft, what: &str, remedy: &str) -> Fault {
    Fault::whole(match &draft.columns {
        Some(columns) => format!(
            "there is no column `{what}`, only {columns}. Add it, name another with \
             --column {what}=HEADING, or {remedy}"
        ),
        None => format!("the file has no `{what}` for its items: {remedy}"),
    })
}

/// The instance with the recipe's commitments added to its own.
fn committed(instance: Instance, recipe: &Recipe) -> Result<Instance, Fault> {
    if recipe.buy_now.is_empty() && recipe.not_now.is_empty() {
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
    let not_now = gather("--not-now", instance.not_now(), &recipe.not_now)?;
    instance.clone().with_commitments(&buy_now, &not_now).map_err(|mut invalid: Invalid| {
        invalid.place = "--not-now".into();
        Fault::of(invalid, instance.names())
    })
}
