//! The set of later prices that a recipe builds from a file's columns and past prices.

use std::sync::Arc;

use rtst_core::{Invalid, UncertaintySet, tolerance};
use rtst_uncertainty::{AbsoluteBudget, History, RelativeBudget};

use super::{lacking, scaled};
use crate::draft::Draft;
use crate::error::Fault;
use crate::table::read_price_rows;
use crate::{BadFile, Recipe, SetChoice};

/// Whether the set comes from past prices alone.
pub(crate) fn is_fitted(choice: SetChoice) -> bool {
    !matches!(choice, SetChoice::Budget(_) | SetChoice::RelativeBudget(_))
}

/// Reads the recipe's past prices, if it has any.
pub(super) fn history(
    draft: &Draft,
    recipe: &mut Recipe,
    warnings: &mut Vec<String>,
) -> Result<Option<History>, BadFile> {
    let Some(source) = recipe.observed.take() else { return Ok(None) };
    let (file, names) = (source.name().to_owned(), draft.names.as_deref());
    let prices = read_price_rows(source, names, draft.items, &recipe.dialect)?;
    warnings.extend(prices.warnings);
    History::new(prices.rows).map(Some).map_err(|invalid| BadFile::of(&file, invalid, names))
}

/// Gives the draft the nominal prices and deviations that it lacks, as far as they are known.
pub(super) fn fill_in(
    draft: &mut Draft,
    recipe: &Recipe,
    history: Option<&History>,
    warnings: &mut Vec<String>,
) -> Result<(), Fault> {
    let has_nominal = draft.nominal.is_some();
    draft.nominal = draft.nominal.take().or_else(|| history.map(History::mean));
    let Some(nominal) = draft.nominal.as_deref().filter(|_| !recipe.set.is_some_and(is_fitted))
    else {
        return Ok(());
    };
    if let Some(rise) = recipe.rise {
        draft.deviation = Some(scaled(nominal, rise));
    } else if let Some(worst) = &draft.worst {
        let rises: Vec<f64> =
            worst.iter().zip(nominal).map(|(worst, least)| worst - least).collect();
        for (item, &rise) in rises.iter().enumerate() {
            let (worst, nominal) = (worst[item], nominal[item]);
            let differs = |given: &f64| (given - rise).abs() > tolerance::VALUE * worst;
            if let Some(given) = draft.deviation.as_ref().map(|given| given[item]).filter(differs) {
                let sum = format!("nominal + deviation = {}", nominal + given);
                return Err(
                    draft.fault(item, format!("worst is {worst}, but {sum}: keep one column"))
                );
            }
            if rise < 0.0 {
                return Err(
                    draft.fault(item, format!("worst, {worst}, is below nominal, {nominal}"))
                );
            }
        }
        draft.deviation.get_or_insert(rises);
    }
    match (history, &draft.deviation) {
        (Some(history), None) => draft.deviation = Some(history.deviation()),
        (Some(_), Some(_)) if has_nominal => warnings.push(
            "--observed changes nothing, as nominal prices and deviations are given; \
             --fit builds the set from it"
                .into(),
        ),
        _ => {}
    }
    Ok(())
}

pub(super) fn build(
    draft: &mut Draft,
    recipe: &Recipe,
    history: Option<History>,
) -> Result<Arc<dyn UncertaintySet>, Fault> {
    let Some(choice) = recipe.set else {
        return Err(Fault::whole(
            "say how far prices may rise together: --budget G (by G in all), --relative-budget G \
             (G of them fully), or --fit hull, discrete or ellipsoid with --observed FILE",
        ));
    };
    let (nominal, deviation) = (draft.nominal.take(), draft.deviation.take());
    let nominal = || nominal.ok_or_else(|| lacking(draft, "nominal", "give --observed FILE"));
    let remedy = "give --rise R for R × nominal, or --observed FILE";
    let deviation = || deviation.ok_or_else(|| lacking(draft, "deviation", remedy));
    let history = || history.ok_or_else(|| Fault::whole("--fit needs --observed FILE"));
    let set = match choice {
        SetChoice::Budget(budget) => shared(AbsoluteBudget::new(nominal()?, deviation()?, budget)),
        SetChoice::RelativeBudget(budget) => {
            shared(RelativeBudget::new(nominal()?, deviation()?, budget))
        }
        SetChoice::Hull => shared(history()?.hull()),
        SetChoice::Discrete => shared(history()?.discrete()),
        SetChoice::Ellipsoid(radius) => shared(history()?.ellipsoid(radius)),
    };
    set.map_err(|invalid| Fault::of(invalid, draft.names.as_deref()))
}

fn shared(set: Result<impl UncertaintySet, Invalid>) -> Result<Arc<dyn UncertaintySet>, Invalid> {
    Ok(Arc::new(set?))
}
