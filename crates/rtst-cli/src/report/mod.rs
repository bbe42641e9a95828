//! One HTML page that explains a plan. It has no script, and loads nothing.
//!
//! All markup is built with `maud`, which escapes what it is given, so names stay text.

mod case;
mod chart;
mod decision;
mod drawing;
mod resize;
mod sensitivity;
mod sweep;
mod table;
mod worst_case;

use std::time::{Duration, Instant};

use maud::{DOCTYPE, PreEscaped, html};
use rtst::Context;

pub(crate) use self::case::Case;
use self::sweep::{Sweep, share_of_time};

/// The time for all solving that a page needs, unless the user sets a limit.
const DEFAULT_TIME: Duration = Duration::from_secs(10);

pub(crate) fn page(case: &Case, context: &Context) -> String {
    let deadline = context.deadline().unwrap_or_else(|| Instant::now() + DEFAULT_TIME);
    let context = &context.clone().with_deadline(deadline);
    let shares = case.later_shares();
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy"
                    content="default-src 'none'; style-src 'unsafe-inline'";
                title { "Plan for " (case.title) }
                style { (PreEscaped(include_str!("style.css"))) }
            }
            body {
                (decision::section(case, &share_of_time(context, 4)))
                (worst_case::section(case, &shares))
                (drawing::section(case, &shares))
                (sensitivity::section(case, &Sweep::run(case, context)))
                footer {
                    "Made by rtst " (env!("CARGO_PKG_VERSION")) ". The worst-case total was "
                    "checked against the plan's proof. The lower bound is as the plan states it."
                }
            }
        }
    };
    page.into_string()
}
