//! A decision as a person reads it. The terminal and the page share its sentences.

use rtst_core::{Plan, Sense, Status, tolerance};
use rtst_io::Figure;

use super::baselines::is_whole;
use super::decision::Decision;
use super::text;
use super::wording::{MOST_ROWS, Wording};

/// A way to buy, with its worst-case and its usual total.
pub(super) type Way = (&'static str, Figure, Figure);

/// How much of a limit the plan uses.
pub(super) struct Usage {
    pub(super) label: String,
    pub(super) used: f64,
    /// The share of the limit's amount, where that is a positive cap.
    pub(super) share: Option<f64>,
}

impl Decision {
    /// The plan, what it costs beside both simple ways, its limits and its record, for a terminal.
    pub fn summary(&self) -> String {
        let Some(plan) = &self.outcome.plan else {
            return format!(
                "No plan: {}.\n",
                text::printable(&self.why_no_plan().unwrap_or_default())
            );
        };
        let (document, wording) = (&self.input.document, self.wording());
        let list = wording.price_list(
            |item| wording.name(document, item),
            &plan.first_stage,
            self.costs_now(),
        );
        let heading = self.headline(plan) + if list.is_empty() { ".\n" } else { ":\n\n" };
        let notes = [self.standing(plan), self.insurance(), self.choice(), self.record()];
        let notes: String = notes.iter().flatten().map(|note| text::paragraph(note)).collect();
        let parts = [heading + &list, self.table_of_ways(plan), self.table_of_limits(plan), notes];
        Vec::from_iter(parts.into_iter().filter(|part| !part.is_empty())).join("\n")
    }

    /// Each item's price now, or each variable's cost.
    pub(super) fn costs_now(&self) -> &[f64] {
        let document = &self.input.document;
        document
            .program
            .as_ref()
            .map_or(document.instance.first_stage_costs(), |own| &own.parts().costs)
    }

    pub(super) fn headline(&self, plan: &Plan) -> String {
        let (wording, bought) = (self.wording(), plan.first_stage.len());
        let count = text::count(bought, wording.noun());
        let cost = self.input.document.instance.cost_now(&plan.first_stage);
        match (bought, wording.is_program()) {
            (0, false) => "Buy nothing now, and everything once prices are known".into(),
            (0, true) => "Set no first-stage variable to 1".into(),
            (_, false) => format!("Buy {count} now, for {}", wording.money(cost)),
            (_, true) => format!("Set {count} to 1 now"),
        }
    }

    pub(super) fn ways(&self, plan: &Plan) -> Vec<Way> {
        let (found, wording) = (&self.findings, self.wording());
        let mut ways =
            vec![("This plan", Figure::Total(wording.objective(plan.value)), found.usual)];
        if !wording.is_program() {
            ways.push(("Everything now", found.all_now, found.all_now));
            ways.push((wording.all_later(), found.all_later, found.all_later_usual));
        }
        ways
    }

    /// What to say beside a way's worst-case `figure`.
    pub(super) fn remark(&self, figure: Figure, plan: &Plan) -> String {
        match figure {
            Figure::Total(total) => format!("{} at worst", text::relative(total, plan.value)),
            Figure::BestFound(_) => "the best found in the time".into(),
            Figure::NotAllowed if self.input.document.instance.limits().is_empty() => {
                "not possible".into()
            }
            Figure::NotAllowed => "not possible within the limits".into(),
            _ => "not computed in the time".into(),
        }
    }

    fn table_of_ways(&self, plan: &Plan) -> String {
        let (wording, ways) = (self.wording(), self.ways(plan));
        let totals =
            Vec::from_iter(ways.iter().flat_map(|way| [way.1, way.2]).filter_map(Figure::total));
        let mut shown = wording.monies(&totals).into_iter();
        let mut cell =
            |figure: Figure| figure.total().and_then(|_| shown.next()).unwrap_or("-".into());
        let mut rows = vec![vec![
            String::new(),
            format!("Worst-case {}", wording.total()),
            wording.at_usual().into(),
        ]];
        for (at, &(label, worst, usual)) in ways.iter().enumerate() {
            let remark = if at > 0 { self.remark(worst, plan) } else { String::new() };
            rows.push(vec![label.into(), cell(worst), cell(usual), remark]);
        }
        text::columns("lrrl", &rows)
    }

    /// Each limit's use. Of a long list, the fullest come first.
    pub(super) fn usage(&self, plan: &Plan) -> Vec<Usage> {
        let limits = self.input.document.instance.limits().iter().enumerate();
        let mut all = Vec::from_iter(limits.map(|(at, limit)| {
            let (used, row) = (limit.used_by(&plan.first_stage), &limit.row);
            let share = (row.sense == Sense::AtMost && row.rhs > 0.0).then(|| used / row.rhs);
            Usage { label: Wording::limit(at, limit), used, share }
        }));
        if all.len() > MOST_ROWS {
            all.sort_by(|a, b| b.share.unwrap_or(1.0).total_cmp(&a.share.unwrap_or(1.0)));
        }
        all
    }

    fn table_of_limits(&self, plan: &Plan) -> String {
        let all = self.usage(plan);
        let row = |own: &Usage| {
            vec![
                own.label.clone(),
                text::amount(own.used),
                own.share.map(text::percent).unwrap_or_default(),
            ]
        };
        let heading = (!all.is_empty()).then(|| vec!["Limit".into(), "Used".into()]);
        let rows = Vec::from_iter(heading.into_iter().chain(all.iter().take(MOST_ROWS).map(row)));
        match all.len().checked_sub(MOST_ROWS) {
            Some(more @ 1..) => {
                format!("{}  and {more} more; --json lists them all\n", text::columns("lrr", &rows))
            }
            _ => text::columns("lrr", &rows),
        }
    }

    /// What is known of better plans.
    pub(super) fn standing(&self, plan: &Plan) -> Option<String> {
        let (outcome, wording) = (&self.outcome, self.wording());
        if let Some(least) = plan.least_value {
            let [one, other] =
                [least, plan.value].map(|side| wording.money(wording.objective(side)));
            return Some(format!(
                "The numbers differ too much in size for an exact proof: the plan's worst case lies \
                 between {one} and {other}."
            ));
        }
        let ending = match outcome.status {
            Status::Evaluated => return None,
            Status::TimeLimit => "The search stopped at the time limit. ",
            Status::Interrupted => "The search was interrupted. ",
            Status::Approximate => "The plan is approximate. ",
            _ => "",
        };
        let proof = match outcome.gap().zip(outcome.lower_bound) {
            Some((gap, _)) if gap <= tolerance::EVALUATION => {
                "Proven optimal: no plan does better at worst.".into()
            }
            Some((gap, bound)) if bound > 0.0 || wording.is_program() && plan.value.is_finite() => {
                format!(
                    "Proven within {} of the best: no plan gets {} {}.",
                    text::gap(gap),
                    if wording.is_maximized() { "above" } else { "below" },
                    wording.bound(bound)
                )
            }
            _ => "It is not known how much better another plan may do.".to_owned(),
        };
        let factor = outcome.guarantee.map(text::amount);
        let promise = factor
            .map(|factor| format!(" The method promises at most {factor} times the optimum."));
        Some(format!("{ending}{proof}{}", promise.unwrap_or_default()))
    }

    /// What the plan costs on a usual day and saves on the worst, against waiting.
    pub(super) fn insurance(&self) -> Option<String> {
        let (found, wording, value) = (&self.findings, self.wording(), self.value()?);
        let premium = found.usual.total()? - found.all_later_usual.total()?;
        let saving = found.all_later.total()? - value;
        let [paid, saved] = [premium, saving].map(|own| wording.money_beside(own.abs(), value));
        let noise = tolerance::VALUE * value;
        let usually = match premium {
            _ if premium > noise => format!("costs {paid} more"),
            _ if premium < -noise => format!("saves {paid}"),
            _ => "costs the same".into(),
        };
        // The size of the set was chosen for the plan, which leaves fewer prices open than waiting does.
        let caveat = found.cover.map_or("", |_| " Waiting may break its worst case more often.");
        (saving > noise).then(|| {
            format!(
                "Against waiting, the plan {usually} at usual prices and saves {saved} at worst.{caveat}"
            )
        })
    }

    /// What `--cover` chose, and on what grounds.
    pub(super) fn choice(&self) -> Option<String> {
        let cover = self.findings.cover?;
        let (share, size) = (text::percent(cover.share), text::amount(cover.chosen));
        let chosen = match self.input.radius() {
            Some(_) => format!("For {share} cover, the radius is {size} standard deviations."),
            None => format!(
                "For {share} cover, the budget is {size}: that many {} at once.",
                self.wording().pick("prices may peak", "coefficients may be at their worst")
            ),
        };
        let [low, high] = cover.interval.map(text::percent);
        Some(match cover.unseen.rows {
            0 => format!("{chosen} There was no time to try it."),
            _ if self.is_certain() => {
                format!("{chosen} The plan leaves nothing open, so its total is certain.")
            }
            rows => format!(
                "{chosen} Such a plan stayed within its worst case on {} of {} past rows ({}) that it \
                 was not fitted on. With so few, the true share may be {low} to {high} (90% confidence).",
                text::whole(cover.unseen.held),
                text::whole(rows),
                text::percent(cover.unseen.share()),
            ),
        })
    }

    /// Whether the plan buys a whole solution now.
    pub(super) fn is_certain(&self) -> bool {
        let plan = self.outcome.plan.as_ref();
        plan.is_some_and(|plan| is_whole(&self.input.document.instance, &plan.first_stage))
    }

    /// How the promise fared on the history, unless a fairer record is at hand.
    fn record(&self) -> Option<String> {
        let tally = self.findings.history.filter(|_| self.findings.cover.is_none())?;
        Some(format!(
            "The plan stayed within its worst case on {} of the {} of past {} ({}).",
            text::whole(tally.held),
            text::count(tally.rows, "row"),
            self.wording().prices(),
            text::percent(tally.share()),
        ))
    }
}
