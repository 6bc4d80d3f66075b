//! The parts of a run's page that only a coloring under constraints has.

use super::chart::{self, Axis, Mark};
use super::html::{self, Html, MOST_ROWS};
use super::run::left_out;
use crate::api::json::RunResult;
use crate::cli::wording;
use crate::formats::solution::Labelled;

impl RunResult {
    /// The name of a color, counted from 1.
    pub(super) fn color_name(&self, color: usize) -> String {
        self.palette.get(color.wrapping_sub(1)).cloned().unwrap_or_else(|| color.to_string())
    }

    /// What its value is called.
    pub(super) fn unit(&self) -> &'static str {
        wording::unit(self.options.constraints.as_ref().and_then(|constraints| constraints.minimize))
    }
}

pub(super) fn given(run: &RunResult) -> Option<Html> {
    let given = run.options.constraints.as_ref()?;
    let list = |flag: &str, count: usize| {
        let file = given.files.get(flag).map(|file| format!(", from {file}")).unwrap_or_default();
        (count > 0).then(|| format!("{count}{file}"))
    };
    let rows = [
        ("colored", Some(if given.edges { "edges" } else { "vertices" }.into())),
        ("distance", (given.distance > 1).then(|| given.distance.to_string())),
        ("most colors", given.colors.map(|colors| colors.to_string())),
        ("minimized", given.minimize.map(|what| format!("{what:?}").to_lowercase())),
        ("sizes", Some(given.files.get("sizes").unwrap_or(&given.sizes).clone())),
        ("capacity", given.capacity.map(|capacity| capacity.0.to_string())),
        ("fixed colors", list("fixed", given.fixed)),
        ("allowed colors", list("allowed", given.allowed)),
        ("forbidden colors", list("forbidden", given.forbidden)),
    ];
    let rows = rows.into_iter().filter_map(|(name, text)| Some([Html::text(name), Html::text(text?)]));
    Some(Html::table(["constraint", "given"], 1, rows))
}

/// Each class's load in the order of the colors, as bars and beside its capacity.
pub(super) fn loads(run: &RunResult) -> Option<Html> {
    let (given, Some(Labelled::Classes(classes))) = (run.options.constraints.as_ref()?, &run.solution) else {
        return None;
    };
    let loads = run.loads.as_ref().filter(|loads| !loads.is_empty())?;
    let heights = loads.iter().take(MOST_ROWS).map(|load| load.0.as_f64());
    let bar = |(place, height): (usize, f64)| {
        (html::color(4 * (place % 2)), Mark::Bar([place as f64, place as f64 + 1.0], height))
    };
    let axes = [
        Axis::linear("colors, in order", [0.0, heights.len() as f64].into_iter()),
        Axis::linear("load", heights.clone().chain([0.0])),
    ];
    let rows = classes.iter().zip(loads).enumerate().take(MOST_ROWS).map(|(color, (class, load))| {
        let capacity = given
            .capacities
            .get(color)
            .copied()
            .flatten()
            .into_iter()
            .chain(given.capacity)
            .map(|capacity| capacity.0)
            .min();
        [
            Html::text(run.color_name(color + 1)),
            Html::text(class.len()),
            Html::text(load.0),
            capacity.map(Html::text).unwrap_or_default(),
        ]
    });
    Some(
        chart::draw("The load of each class", axes, &heights.enumerate().map(bar).collect::<Vec<_>>())
            + Html::table(["color", "members", "load", "capacity"], 1, rows)
            + left_out(loads.len(), MOST_ROWS),
    )
}

/// The heaviest first.
pub(super) fn conflicts(run: &RunResult) -> Option<Html> {
    let mut conflicts = Vec::from_iter(run.conflicts.as_ref().filter(|conflicts| !conflicts.is_empty())?);
    conflicts.sort_by_key(|conflict| std::cmp::Reverse(conflict.weight.0));
    let rows = conflicts.iter().take(MOST_ROWS).map(|conflict| {
        let [a, b] = conflict.items.each_ref().map(Html::text);
        [a, b, Html::text(run.color_name(conflict.color)), Html::text(conflict.weight.0)]
    });
    Some(Html::table(["of", "with", "color", "weight"], 3, rows) + left_out(conflicts.len(), MOST_ROWS))
}
