//! The page of a benchmark: its table, and a time-to-target plot for each instance.

use super::chart::{self, Axis, Mark};
use super::html::{self, Html};
use crate::cli::results::summary::Summary;
use crate::cli::results::table;
use crate::formats::text::counted;

pub(in crate::cli) fn page(title: &str, summaries: &[Summary<'_>]) -> String {
    let (mut solvers, mut groups) = (Vec::new(), Vec::<Vec<&Summary<'_>>>::new());
    for summary in summaries {
        if !solvers.contains(&summary.solver.as_str()) {
            solvers.push(summary.solver.as_str());
        }
        let is_alike = |other: &Summary<'_>| {
            (&other.setting.instance, other.target) == (&summary.setting.instance, summary.target)
        };
        match groups.iter_mut().find(|group| is_alike(group[0])) {
            Some(group) => group.push(summary),
            None => groups.push(vec![summary]),
        }
    }
    let rows = summaries.iter().map(|summary| table::cells(summary).map(Html::text));
    let notes: Html = table::notes(summaries).into_iter().map(Html::note).collect();
    let plots: Html = groups.iter().map(|group| curves(group, &solvers)).collect();
    let body = Html::section("Results", Html::table(table::HEADINGS, table::NAMES, rows) + notes)
        + plots.with("div", &[("class", "grid")]);
    Html::page(title, &counted(summaries.iter().map(|summary| summary.runs).sum::<usize>(), "run", "runs"), body)
}

/// The part of each solver's runs that has reached the target by each time. A curve with misses ends at its limit.
fn curves(summaries: &[&Summary<'_>], solvers: &[&str]) -> Html {
    let color =
        |summary: &Summary<'_>| html::color(solvers.iter().position(|&name| name == summary.solver).unwrap_or(0));
    let limit = |summary: &Summary<'_>| summary.setting.time_limit.filter(|_| summary.hits.len() < summary.runs);
    let times: Vec<f64> =
        summaries.iter().flat_map(|summary| summary.hits.iter().copied().chain(limit(summary))).collect();
    let end = times.iter().copied().fold(0.0, f64::max);
    let curve = |summary: &&Summary<'_>| {
        let percent = |hits: usize| 100.0 * hits as f64 / summary.runs as f64;
        let rises = summary.hits.iter().zip(1..).map(|(&seconds, hits)| (seconds, percent(hits)));
        let last = (
            limit(summary).unwrap_or(end).max(summary.hits.last().copied().unwrap_or(0.0)),
            percent(summary.hits.len()),
        );
        (color(summary), Mark::Steps([(0.0, 0.0)].into_iter().chain(rises).chain([last]).collect()))
    };
    let axes =
        [Axis::seconds(times.iter().copied()), Axis::linear("% of runs at the target", [0.0, 100.0].into_iter())];
    let plot = chart::draw(
        "The runs that have reached the target, against time",
        axes,
        &summaries.iter().map(curve).collect::<Vec<_>>(),
    );
    let legend = Html::legend(summaries.iter().map(|summary| Html::key(&summary.solver, color(summary))));
    let target = summaries[0].target.map_or_else(String::new, |target| format!(": time to {target}"));
    Html::section(format!("{}{target}", summaries[0].setting.instance), plot + legend)
}
