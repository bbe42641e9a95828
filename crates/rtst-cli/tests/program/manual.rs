//! The docs say what the program does.

use std::fs;

use crate::support::{Desk, Run, root};

fn page(name: &str) -> String {
    fs::read_to_string(root().join(name)).unwrap().replace("\r\n", "\n")
}

fn blocks<'a>(page: &'a str, language: &str) -> Vec<&'a str> {
    page.split("```").filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n')).collect()
}

/// Runs a command of the docs in `folder`, and compares what it prints.
fn assert_prints_what_is_shown(desk: &Desk, folder: &str, exchange: &str) {
    let exchange = exchange.replace("\\\n", "");
    let (line, shown) = exchange.strip_prefix("$ rtst ").unwrap().split_once('\n').unwrap();
    let run: Run = desk.command(line).current_dir(desk.path(folder)).output().unwrap().into();
    assert_eq!(run.status, Some(0), "rtst {line}: {}", run.err);
    // A slow machine adds lines of progress, and threads may close the gap to another figure.
    let warnings = run.err.lines().filter(|line| line.starts_with("warning"));
    let settled = |line: &str| if line.starts_with("Proven") { "Proven" } else { line }.to_owned();
    let printed = Vec::from_iter(warnings.chain(run.out.lines()).map(settled));
    assert_eq!(printed, Vec::from_iter(shown.lines().map(settled)), "rtst {line}");
}

#[test]
fn the_readme_s_first_command_prints_what_it_shows() {
    let readme = page("README.md");
    let line = blocks(&readme, "sh")[0].replace("cargo xtask", "$ rtst").replace("testdata/", "");
    assert_prints_what_is_shown(&Desk::new(), "", &(line + blocks(&readme, "text")[0]));
}

#[test]
fn the_tutorial_leads_from_a_workbook_to_a_report() {
    let desk = Desk::new();
    for exchange in blocks(&page("docs/tutorial.md"), "console") {
        assert_prints_what_is_shown(&desk, "tender", exchange);
    }
    assert!(desk.read("tender/plan.html").contains("<h1>Buy "));
}

#[test]
fn the_examples_of_the_crate_and_of_the_format_run() {
    let (desk, readme) = (Desk::new(), page("crates/rtst-cli/README.md"));
    desk.write("freight/offers.csv", blocks(&readme, "csv")[0]);
    assert_prints_what_is_shown(&desk, "freight", blocks(&readme, "console")[0]);
    desk.write("example.json", blocks(&page("docs/formats.md"), "json")[0]);
    assert_eq!(desk.json("solve example.json")["status"], "optimal");
}

#[test]
fn the_page_of_commands_has_every_flag() {
    let (desk, page) = (Desk::new(), page("docs/commands.md"));
    for command in
        ["solve", "sweep", "evaluate", "verify", "complete", "backtest", "report", "convert"]
    {
        let help = desk.answer(&format!("{command} -h"));
        let starts = help.lines().filter_map(|line| line.split_whitespace().next());
        for flag in starts.filter(|word| word.starts_with("--")) {
            assert!(page.contains(flag), "{command} {flag}");
        }
    }
}
