//! Reading files from text and from `testdata`.

use std::io::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rtst_core::{Context, Instance};
use rtst_io::{Document, Goal, Recipe, SetChoice, Source};
use rtst_uncertainty::AbsoluteBudget;

pub(crate) fn sample_bytes(name: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../testdata").join(name)).unwrap()
}

pub(crate) fn sample_text(name: &str) -> String {
    String::from_utf8(sample_bytes(name)).unwrap()
}

pub(crate) fn sample(name: &str) -> Source {
    Source::new(name, sample_bytes(name)).unwrap()
}

pub(crate) fn recipe(goal: Option<Goal>, set: SetChoice) -> Recipe {
    let mut recipe = Recipe::default();
    (recipe.goal, recipe.set) = (goal, Some(set));
    recipe
}

/// One item under an absolute budget, for a table that gives all prices.
pub(crate) fn select_one() -> Recipe {
    recipe(Some(Goal::Select(1)), SetChoice::Budget(1.0))
}

/// A recipe for a file that gives only nominal prices.
pub(crate) fn priced(goal: Option<Goal>) -> Recipe {
    let mut recipe = recipe(goal, SetChoice::Budget(1.0));
    (recipe.premium, recipe.rise) = (Some(0.25), Some(0.5));
    recipe
}

pub(crate) fn route(from: &str, to: &str) -> Option<Goal> {
    Some(Goal::Route { from: from.into(), to: to.into(), allow_cycles: false })
}

/// The document in a file of this name and content, or the message that refuses it.
pub(crate) fn read(
    name: &str,
    content: impl Into<Vec<u8>>,
    recipe: Recipe,
) -> Result<Document, String> {
    let source = Source::new(name, content).map_err(|bad| bad.to_string())?;
    rtst_io::read(source, recipe, &Context::new()).map_err(|error| error.to_string())
}

/// Asserts that a message refuses the file, and holds all of `parts`.
#[track_caller]
pub(crate) fn assert_refused<T: std::fmt::Debug>(read: Result<T, String>, parts: &[&str]) {
    let message = read.unwrap_err();
    assert!(parts.iter().all(|part| message.contains(part)), "{parts:?} are not all in: {message}");
}

/// Asserts that one of `warnings` holds all of `parts`.
#[track_caller]
pub(crate) fn assert_warned(warnings: &[String], parts: &[&str]) {
    let fits = |warning: &String| parts.iter().all(|part| warning.contains(part));
    assert!(warnings.iter().any(fits), "{parts:?} are in none of: {warnings:#?}");
}

/// Prices now, nominal prices and deviations, under an absolute budget.
pub(crate) fn figures(instance: &Instance) -> [&[f64]; 3] {
    let set = instance.set_as::<AbsoluteBudget>().unwrap();
    [instance.first_stage_costs(), set.nominal(), set.deviation()]
}

pub(crate) fn as_json(document: &Document) -> String {
    let mut text = Vec::new();
    rtst_io::write_instance(document, &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

pub(crate) fn gzipped(content: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(content).unwrap();
    packer.finish().unwrap()
}

pub(crate) fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

/// Runs `case` with each seed below `count`, and names the seed of one that fails.
pub(crate) fn for_seeds(count: u64, case: impl Fn(&mut ChaCha8Rng)) {
    for seed in 0..count {
        let ended = catch_unwind(AssertUnwindSafe(|| case(&mut ChaCha8Rng::seed_from_u64(seed))));
        assert!(ended.is_ok(), "the seed {seed} fails");
    }
}
