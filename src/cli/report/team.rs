//! The parts of a run's page that show where the time went. Each is left out if there is nothing to show.

use std::collections::BTreeMap;

use super::chart::{self, Axis, Mark};
use super::html::{self, Html};
use crate::api::Span;
use crate::api::json::RunResult;
use crate::cli::numbers::{figure, rounded};
use engine::contract::Activity;

/// More ranks than this share their bars.
const MOST_BARS: usize = 32;

pub(super) fn strategies(run: &RunResult) -> Option<Html> {
    let busy: f64 = run.strategies.iter().map(|totals| totals.seconds).sum();
    let rows = run.strategies.iter().map(|totals| {
        [
            Html::key(&totals.name, html::color(run.hue(&totals.name))),
            Html::text(format!("{:.1}%", 100.0 * totals.seconds / busy)),
            Html::text(figure(totals.seconds)),
            Html::text(rounded(totals.steps as f64)),
            Html::text(totals.improvements),
            Html::text(format!("{} / {}", totals.elites_sent, totals.elites_used)),
        ]
    });
    (busy > 0.0).then(|| Html::table(["strategy", "share", "seconds", "steps", "finds", "elites sent / used"], 1, rows))
}

pub(super) fn ranks(run: &RunResult) -> Option<Html> {
    let group = run.ranks.div_ceil(MOST_BARS).max(1);
    let mut bars: BTreeMap<usize, BTreeMap<(usize, &str), f64>> = BTreeMap::new();
    for time in &run.time_by_rank {
        let bar = bars.entry(time.rank - time.rank % group).or_default();
        *bar.entry((run.hue(&time.strategy), &time.strategy)).or_default() += time.seconds;
    }
    let longest = bars.values().map(|bar| bar.values().sum()).reduce(f64::max).filter(|&longest| longest > 0.0)?;
    let part = |(&(hue, name), &seconds): (&(usize, &str), &f64)| {
        let style = format!("width:{:.2}%;background:#{:06x}", 100.0 * seconds / longest, html::color(hue));
        Html::default().with("span", &[("style", &style), ("title", &format!("{name}: {} s", figure(seconds)))])
    };
    let rows = bars.iter().map(|(&first, bar)| {
        let last = first.saturating_add(group).min(run.ranks).saturating_sub(1);
        let name = if last > first { format!("ranks {first}–{last}") } else { format!("rank {first}") };
        let bar = bar.iter().map(part).collect::<Html>().with("div", &[("class", "bar")]);
        (Html::text(name).within("span") + bar).with("div", &[("class", "rank")])
    });
    let working = run.strategies.iter().filter(|totals| totals.seconds > 0.0);
    let legend = Html::legend(working.map(|totals| Html::key(&totals.name, html::color(run.hue(&totals.name)))));
    Some(
        rows.collect::<Html>()
            + legend
            + Html::note(format!("A full bar is {} s, summed over its threads.", figure(longest))),
    )
}

pub(super) fn phases(run: &RunResult) -> Option<Html> {
    let mut plans: BTreeMap<&str, Vec<&Span>> = BTreeMap::new();
    run.phases.iter().for_each(|span| plans.entry(&span.strategy).or_default().push(span));
    let key = |activity: Activity| Html::key(activity.name(), html::color(activity as usize));
    let plots = plans.iter().map(|(name, spans)| {
        let bar =
            |span: &&Span| (html::color(span.activity as usize), Mark::Bar([span.from, span.to], span.vertices as f64));
        let axes = [("seconds", run.duration()), ("vertices at work", run.graph.vertices as f64)];
        let axes = axes.map(|(title, most)| Axis::linear(title, [0.0, most].into_iter()));
        Html::note(name)
            + chart::draw("The vertices that each phase works on", axes, &spans.iter().map(bar).collect::<Vec<_>>())
    });
    let rows = run.phases.iter().map(|span| {
        let figures =
            [span.round.to_string(), figure(span.to - span.from), span.taken.to_string(), span.vertices.to_string()];
        let [round, seconds, taken, vertices] = figures.map(Html::text);
        let doing =
            key(span.activity) + span.size.map_or_else(Html::default, |size| Html::text(format!(" sets of {size}")));
        [Html::text(&span.strategy), doing, round, seconds, taken, vertices]
    });
    let table = Html::table(["strategy", "phase", "round", "seconds", "sets taken", "vertices"], 2, rows);
    let table = (Html::text("Each phase").within("summary") + table).within("details");
    (!plans.is_empty()).then(|| plots.collect::<Html>() + Html::legend(Activity::ALL.map(key)) + table)
}
