//! One HTML page that explains a plan. It has no script, and loads nothing.
//!
//! All markup is built with `maud`, which escapes what it is given, so names stay text.

mod award;
mod case;
mod chart;
mod drawing;
mod lead;
mod past;
mod table;
mod trade;
mod worst_case;

use std::time::{Duration, Instant};

use maud::{DOCTYPE, PreEscaped, html};
use rtst_core::Context;
use rtst_io::Figure;

use self::case::Case;
use super::decision::Decision;
use super::failure::Failure;
use super::options::Options;
use super::replay;
use super::work::share_of_time;

/// The time for all solving that a page needs, unless the context has a deadline.
const DEFAULT_TIME: Duration = Duration::from_secs(10);

impl Decision {
    /// One page of HTML that explains the plan, once its proof has been checked.
    ///
    /// Its backtest and its other budgets get ten seconds in all, or the context's time.
    pub fn report(&self, options: &Options, context: &Context) -> Result<String, Failure> {
        if let Some(reason) = self.verify(context)?.reason {
            return Err(Failure::Failed(format!("the plan does not hold: {reason}")));
        }
        let (document, plan) = (&self.input.document, self.plan()?);
        let worst = replay::finish(
            &document.instance,
            &plan.first_stage,
            &plan.worst_scenario.costs,
            context,
        )?;
        let deadline = context.deadline().unwrap_or_else(|| Instant::now() + DEFAULT_TIME);
        let context = &context.silent().with_deadline(deadline);

        let (mut decision, found) = (self.clone(), &self.findings);
        if [found.usual, found.all_now, found.all_later, found.all_later_usual]
            .contains(&Figure::Unknown)
        {
            options.tell("comparing the plan with others");
            decision.compare(None, &share_of_time(context, 0.25));
        }
        let case = &Case { decision: &decision, document, plan, worst, wording: self.wording() };
        options.tell("trying the plan on the past");
        let past = past::section(case, &share_of_time(context, 0.4));
        let trade = trade::section(case, options, context);
        let shares = case.later_shares();
        let title = self.input.title().map_or("Plan".into(), |name| format!("Plan for {name}"));
        let page = html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    meta http-equiv="Content-Security-Policy"
                        content="default-src 'none'; style-src 'unsafe-inline'";
                    title { (title) }
                    style { (PreEscaped(include_str!("style.css"))) }
                }
                body {
                    (lead::section(case, &title))
                    (award::section(case))
                    (drawing::section(case, &shares))
                    (past)
                    (worst_case::section(case, &shares))
                    (trade)
                    footer {
                        "Made by rtst " (env!("CARGO_PKG_VERSION")) ". The worst case was checked "
                        "against the plan's proof. The bound on other plans, and the figures beside "
                        "the plan at the top, are as its result states them."
                    }
                }
            }
        };
        Ok(page.into_string())
    }
}
