//! The page that shows every experiment of a folder.

use anyhow::{Context, Result};

use super::store::Store;
use crate::experiments;

const HEAD: &str = r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>rtst experiments</title>
<style>
body { font: 16px/1.5 sans-serif; max-width: 1140px; margin: 2em auto; padding: 0 1em; color: #222 }
p { max-width: 48em }
nav a { margin-right: 1em }
img { max-width: 100% }
section { border-top: 1px solid #ddd; margin-top: 2em }
</style>
<h1>rtst experiments</h1>
<p>All instances are made up from seeds. Times are wall-clock seconds on one thread.</p>
"#;

/// The page for all tables in `store`, whichever run wrote them.
pub(super) fn page(store: &Store) -> Result<String> {
    let (mut links, mut sections) = (String::new(), String::new());
    for experiment in experiments::ALL {
        let name = experiment.name;
        let Some(table) = store.read(&format!("{name}.csv")) else { continue };
        let reading = (experiment.read)(&table).with_context(|| format!("{name}.csv"))?;
        let [title, caption] = [experiment.title, experiment.caption].map(escaped);
        let item = |finding: &String| format!("<li>{}</li>\n", escaped(finding));
        let findings: String = reading.findings.iter().map(item).collect();
        let rows = table.lines().count() - 1;
        links += &format!("<a href=\"#{name}\">{name}</a>\n");
        sections += &format!(
            "<section id=\"{name}\">\n<h2>{title}</h2>\n<p>{caption}</p>\n<ul>\n{findings}</ul>\n\
             <img src=\"{name}.svg\" alt=\"Plot: {title}\">\n\
             <p><a href=\"{name}.csv\">{name}.csv</a> has all {rows} rows.</p>\n</section>\n"
        );
    }
    Ok(format!("{HEAD}<nav>\n{links}</nav>\n{sections}</html>\n"))
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;")
}
