//! From any input file to an instance.

use rtst_core::Context;

use crate::draft::Draft;
use crate::error::{Fault, in_file};
use crate::json::Content;
use crate::{
    Document, Error, Format, Goal, Recipe, Source, assemble, dimacs, extension, json, model, table,
    tntp,
};

/// Reads an instance in the format `rtst/1`, or a program in `rtst-program/1`.
/// The context's solver checks a general polytope.
pub fn read_instance(source: Source, context: &Context) -> Result<Document, Error> {
    read(source, Recipe { format: Some(Format::Json), ..Recipe::default() }, context)
}

/// Reads a file of any [`Format`], and makes an instance of it by `recipe`.
///
/// A setting that does not apply to the file is an error, so that none is silently ignored.
pub fn read(source: Source, mut recipe: Recipe, context: &Context) -> Result<Document, Error> {
    let file = source.name().to_owned();
    let located = |fault: Fault| fault.in_file(&file);
    let format = recipe.format.map_or_else(|| format_of(&source), Ok).map_err(located)?;
    check_fit(&recipe, format).map_err(located)?;
    let (mut warnings, mut of_flows) = (Vec::new(), Vec::new());
    let encoding = recipe.dialect.encoding.clone();
    let mut document = if format == Format::Table {
        let (draft, table) = table::read_items(source, &recipe, &mut warnings).map_err(located)?;
        assemble::instance(&file, draft, Some(table), recipe)?
    } else if format == Format::Json {
        let content = match source.tree() {
            Some(tree) => Content::Tree(tree),
            None => Content::Text(
                source.into_text(encoding.as_deref(), &mut warnings).map_err(located)?,
            ),
        };
        let read =
            if json::is_program(&content) { json::read_program } else { json::read_instance };
        assemble::amended(&file, read(&file, content, context)?, recipe)?
    } else {
        let text = source.into_text(encoding.as_deref(), &mut warnings).map_err(located)?;
        if !recipe.decide_now.is_empty() {
            let read = if format == Format::Mps { model::read_mps } else { model::read_lp };
            let stages = read(&text, &mut warnings)
                .and_then(|read| model::into_stages(read, &recipe.decide_now, &mut warnings));
            assemble::program(&file, stages.map_err(located)?, recipe)?
        } else {
            let mut draft = parse(format, &text, &recipe, &mut warnings).map_err(located)?;
            if let Some(flows) = recipe.congested.take() {
                draft.deviation = Some(tntp::delays((&file, &text), &draft, flows, &mut of_flows)?);
            }
            drop(text);
            assemble::instance(&file, draft, None, recipe)?
        }
    };
    document.warnings.splice(..0, in_file(&file, warnings).into_iter().chain(of_flows));
    Ok(document)
}

fn parse(
    format: Format,
    text: &str,
    recipe: &Recipe,
    warnings: &mut Vec<String>,
) -> Result<Draft, Fault> {
    match format {
        Format::Tntp => tntp::read(text, recipe.goal.as_ref(), warnings),
        Format::Dimacs => dimacs::read(text),
        Format::Mps => model::into_draft(model::read_mps(text, warnings)?, warnings),
        _ => model::into_draft(model::read_lp(text, warnings)?, warnings),
    }
}

/// The format by the file's extension, or else by its first character.
fn format_of(source: &Source) -> Result<Format, Fault> {
    if source.cells().is_some() {
        return Ok(Format::Table);
    }
    let extension = extension(source.name());
    let start = source.bytes().iter().find(|byte| byte.is_ascii_graphic());
    extension.parse().or_else(|known: String| match (start, extension.as_str()) {
        (_, "xls" | "xlsb" | "ods" | "numbers") => Err(Fault::whole("save it as .xlsx or .csv")),
        (None | Some(b'{'), _) => Ok(Format::Json),
        (Some(b'<'), "" | "txt") => Ok(Format::Tntp),
        (_, "txt") => Ok(Format::Table),
        _ if source.is_zip() => Ok(Format::Table),
        _ => Err(Fault::whole(format!("its name tells no format, so give --format: {known}"))),
    })
}

fn check_fit(recipe: &Recipe, format: Format) -> Result<(), Fault> {
    let is_model = matches!(format, Format::Mps | Format::Lp);
    let is_fitted = recipe.is_fitted();
    let of_tables = [
        (!recipe.columns.is_empty(), "--column"),
        (!recipe.name.is_empty(), "--name"),
        (recipe.quantity.is_some(), "--quantity"),
        (recipe.market.is_some(), "--market"),
        (recipe.allow_no_bid, "--allow-no-bid"),
        (recipe.two_way, "--two-way"),
    ];
    if let Some((_, flag)) = of_tables.iter().find(|flag| flag.0 && format != Format::Table) {
        return Err(Fault::whole(format!("{flag} needs a table")));
    }
    let misfits = [
        (recipe.congested.is_some() && format != Format::Tntp, "--congested needs a TNTP network"),
        (
            recipe.congested.is_some() && recipe.rise.is_some(),
            "give --congested or --rise, not both",
        ),
        (!recipe.decide_now.is_empty() && !is_model, "--decide-now needs a 0-1 model"),
        (
            recipe.deviations.is_some() && recipe.decide_now.is_empty(),
            "--deviations goes beside --decide-now",
        ),
        (recipe.integral && !is_model, "--integral needs a 0-1 model"),
        (
            recipe.at_most_one_per.is_some() && !matches!(recipe.goal, Some(Goal::OnePer(_))),
            "--at-most-one-per goes beside --one-per",
        ),
        (
            recipe.two_way && !matches!(recipe.goal, Some(Goal::Route { .. })),
            "--two-way is for a route: give --from and --to",
        ),
        (
            recipe.goal.is_some() && (is_model || format == Format::Json),
            "the file states its own problem: leave out --select, --one-per, --from, --to and --tree",
        ),
        (
            format == Format::Json && (recipe.premium.is_some() || recipe.rise.is_some()),
            "an instance states its own prices: leave out --premium and --rise",
        ),
        (is_fitted && recipe.observed.is_none(), "--fit needs past prices: give --observed FILE"),
        (
            is_fitted && (recipe.rise.is_some() || recipe.congested.is_some()),
            "--fit takes the set from --observed alone: leave out --rise and --congested",
        ),
    ];
    misfits.iter().find(|misfit| misfit.0).map_or(Ok(()), |misfit| Err(Fault::whole(misfit.1)))
}
