//! How a stored result finds its input again: the files, the flags, and what they said at the time.

use std::fs::{self, File};
use std::path::{Component, Path, PathBuf};

use serde::{Deserialize, Serialize};
use serde_json::Value;
use xxhash_rust::xxh3::xxh3_64;

use crate::error::Fault;
use crate::{BadFile, Recipe, Source};

/// The files and flags that an instance was made of.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[non_exhaustive]
pub struct Origin {
    /// The input, and then the files that the flags name.
    files: Vec<Mark>,
    /// A [`Recipe`]. It is parsed only when it is used, so that a later version's flags leave the
    /// rest of a result readable.
    flags: Value,
    /// The figures that the files gave.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub snapshot: Option<Snapshot>,
}

/// Where a file was, and what it held.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
struct Mark {
    /// As the user typed it.
    name: String,
    path: String,
    /// From the result's folder, for when both have moved.
    relative: String,
    hash: String,
}

/// Enough of an instance to say what differs in another. Lists that it does not have are empty.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Snapshot {
    /// The items' names.
    pub names: Vec<String>,
    /// Their prices now.
    pub now: Vec<f64>,
    /// The factors' names.
    pub factor_names: Vec<String>,
    /// The usual price of each factor, or else of each item.
    pub usual: Vec<f64>,
    /// How far each of those can rise under a budget.
    pub deviation: Vec<f64>,
    /// That budget.
    pub budget: Option<f64>,
    /// The limits' names.
    pub limits: Vec<String>,
    /// The number of rows of past prices.
    pub history_rows: usize,
}

/// The files of an [`Origin`] as they are today.
#[derive(Debug)]
#[non_exhaustive]
pub struct Reopened {
    /// The input.
    pub source: Source,
    /// The flags, with the content of their files.
    pub recipe: Recipe,
    /// Where each file was found.
    pub paths: Vec<PathBuf>,
    /// The names of those whose content has changed.
    pub changed: Vec<String>,
}

impl Origin {
    /// The origin of what `recipe` makes of `source`. It is [placed](Self::placed) before it is stored.
    pub fn new(source: &Source, recipe: &Recipe) -> Self {
        let mark = |source: &Source| {
            let (name, path, relative) = (source.name().into(), String::new(), String::new());
            Mark { name, path, relative, hash: hash(source) }
        };
        let files = [source].into_iter().chain(recipe.sources()).map(mark).collect();
        Self { files, flags: stated(recipe), snapshot: None }
    }

    /// The name of the input.
    pub fn name(&self) -> &str {
        self.files.first().map_or("", |file| &file.name)
    }

    /// The recipe, whose files have their names alone.
    pub fn recipe(&self) -> Result<Recipe, BadFile> {
        Recipe::deserialize(&self.flags)
            .map_err(|error| Fault::at("the stored flags", error.to_string()).in_file(self.name()))
    }

    /// The same files under another `recipe`.
    #[must_use]
    pub fn with_recipe(self, recipe: &Recipe) -> Self {
        Self { flags: stated(recipe), ..self }
    }

    /// The origin for a result that is saved at `result`, if all its files are regular ones.
    pub fn placed(mut self, result: &Path) -> Option<Self> {
        let folder = folder_of(result);
        for file in &mut self.files {
            let known = if file.path.is_empty() { &file.name } else { &file.path };
            let path = fs::canonicalize(known).ok().filter(|path| path.is_file())?;
            file.relative = relative(&path, &folder).to_str()?.into();
            file.path = path.to_str()?.into();
        }
        Some(self)
    }

    /// Opens the files of the result at `result`, with `input` in the place of the first if it is given.
    ///
    /// Each is looked for relative to the result, where it was, and then beside the result and `input`.
    /// One that is unchanged comes before any other.
    pub fn reopen(&self, result: &Path, input: Option<&Path>) -> Result<Reopened, BadFile> {
        let folder = folder_of(result);
        let fault = |cause: String| Fault::whole(cause).in_file(&result.display().to_string());
        let (mut paths, mut changed) = (Vec::new(), Vec::new());
        let mut open = |name: &str, given: Option<&Path>| {
            let file = self.files.iter().find(|file| file.name == name);
            let file = file.ok_or_else(|| fault(format!("it does not say where {name} is")))?;
            let bare = Path::new(name).file_name().unwrap_or_default();
            let mut places = vec![folder.join(&file.relative), PathBuf::from(&file.path)];
            places.extend(
                [folder.join(bare)].into_iter().chain(input.map(|at| at.with_file_name(bare))),
            );
            let (path, source) = file.find(given.map_or(places, |path| vec![path.into()]))?.ok_or_else(|| {
                fault(format!(
                    "its input {} is gone: put it back or beside the plan, or give INPUT with its \
                     flags and --plan",
                    given.map_or(file.path.clone(), |path| path.display().to_string())
                ))
            })?;
            changed.extend((hash(&source) != file.hash).then(|| name.to_owned()));
            paths.push(path);
            Ok::<_, BadFile>(source)
        };
        let (source, mut recipe) = (open(self.name(), input)?, self.recipe()?);
        recipe.open_files(|name| open(name, None))?;
        changed.dedup();
        Ok(Reopened { source, recipe, paths, changed })
    }
}

impl Mark {
    /// The first of `places` that has the content of old, or else the first that has any.
    fn find(&self, places: Vec<PathBuf>) -> Result<Option<(PathBuf, Source)>, BadFile> {
        let mut first = None;
        for path in places.into_iter().filter(|path| path.is_file()) {
            let Ok(file) = File::open(&path) else { continue };
            let source = Source::read(&self.name, file)?;
            if hash(&source) == self.hash {
                return Ok(Some((path, source)));
            }
            first.get_or_insert((path, source));
        }
        Ok(first)
    }
}

impl Recipe {
    /// Whether it says nothing but how tables are read.
    pub fn is_bare(&self) -> bool {
        stated(self).as_object().is_none_or(|flags| flags.keys().all(|flag| flag == "dialect"))
    }
}

/// The flags that are not at their default.
fn stated(recipe: &Recipe) -> Value {
    let is_stated = |value: &Value| match value {
        Value::Null | Value::Bool(false) => false,
        Value::Array(list) => !list.is_empty(),
        _ => true,
    };
    let mut flags = serde_json::to_value(recipe).unwrap_or_default();
    for place in ["/dialect", ""] {
        if let Some(Value::Object(fields)) = flags.pointer_mut(place) {
            fields.retain(|_, value| is_stated(value));
        }
    }
    flags
}

fn hash(source: &Source) -> String {
    format!("{:016x}", xxh3_64(source.bytes()))
}

/// The folder that holds the file at `path`, which need not exist yet.
fn folder_of(path: &Path) -> PathBuf {
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let folder = path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    fs::canonicalize(folder).unwrap_or_else(|_| folder.into())
}

/// The way from `folder` to `path`. Both are absolute.
fn relative(path: &Path, folder: &Path) -> PathBuf {
    let shared = path.components().zip(folder.components()).take_while(|(a, b)| a == b).count();
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    up.chain(path.components().skip(shared)).collect()
}
