//! The page of a checkpoint: where the search stands, and the course of all its runs.

use super::html::{self, Html};
use super::{history, run};
use crate::api::{CheckpointSummary, History};
use crate::cli::numbers::{date, duration, rounded};
use crate::cli::status::{UNITS_NOTE, describe_subject};
use crate::cli::wording;

pub(super) fn page(title: &str, summary: &CheckpointSummary) -> String {
    let saved = summary.saved_at.and_then(date).map(|date| format!(" · saved {date}")).unwrap_or_default();
    let subtitle = format!("checkpoint · {}{saved} · chromaclique {}", describe_subject(summary), summary.version);
    let history = summary.history.as_ref();
    let mut finders: Vec<&str> = history.iter().flat_map(|all| &all.improvements).map(|find| &*find.strategy).collect();
    finders.sort_unstable();
    finders.dedup();
    let hue = |strategy: &str| finders.binary_search(&strategy).unwrap_or(0);
    let no_history = || Html::note("The version that wrote this checkpoint kept no history. A resumed run begins one.");
    let course = history.and_then(|all| history::value_and_bound(all, summary.seconds, hue));
    let sections = [
        ("Value and bound", course.or_else(|| summary.value.map(|_| no_history()))),
        ("Conflicts and spread", history.and_then(|all| history::population(&all.population, summary.seconds))),
        ("Improvements", history.filter(|_| summary.value.is_some()).map(|all| improvements(all, hue))),
        ("Class sizes", run::class_sizes(summary.class_sizes.clone())),
    ];
    let notes = [
        summary.is_in_units.then(|| format!("The value and the bound are in units: {UNITS_NOTE}")),
        summary.activity.as_ref().map(|activity| format!("The search when it was saved: {activity}")),
    ];
    let notes: Html = notes.into_iter().flatten().map(Html::note).collect();
    Html::page(title, &subtitle, headline(summary) + notes + Html::grid(sections))
}

fn headline(summary: &CheckpointSummary) -> Html {
    let in_units = |value| format!("{value}{}", if summary.is_in_units { " units" } else { "" });
    let proof = if summary.is_optimal() { "optimal" } else { "no proof" };
    let caption = format!("{}, {proof}", wording::unit(summary.minimize));
    let figures = [
        summary
            .value
            .map_or(("status", Some(summary.status().into())), |value| (caption.as_str(), Some(in_units(value)))),
        ("bound", (!summary.is_infeasible).then(|| in_units(summary.bound))),
        ("conflicts at colors", summary.population.map(|now| format!("{} at {}", now.conflicts, now.colors))),
        ("ran for", Some(duration(summary.seconds))),
        ("runs", Some(summary.runs.to_string())),
        ("steps", summary.history.as_ref().map(|history| rounded(history.steps as f64))),
    ];
    Html::tiles(figures.into_iter().filter_map(|(name, figure)| Some((name, figure?))))
}

fn improvements(history: &History, hue: impl Fn(&str) -> usize) -> Html {
    let rows = history.improvements.iter().rev().map(|find| {
        let finder = Html::key(&find.strategy, html::color(hue(&find.strategy)));
        [finder, Html::text(find.run), Html::text(duration(find.seconds)), Html::text(find.value.0)]
    });
    Html::table(["found by", "run", "after", "value"], 1, rows)
}
