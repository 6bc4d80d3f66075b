//! Constraints and answers in a few words.

use super::input::Instance;
use crate::formats::labelled::Naming;
use crate::formats::text::{counted, listed};
use crate::{Constraints, Minimize, Outcome, Problem, Sizes, Solution, Value};

/// The conflicts that a summary lists.
const LISTED_CONFLICTS: usize = 10;

/// What the value of a coloring is called.
pub(super) fn unit(minimize: Option<Minimize>) -> &'static str {
    match minimize {
        Some(Minimize::Load) => "load",
        Some(Minimize::Conflicts) => "conflicts",
        _ => "value",
    }
}

/// A solution, with a word on the weights if they were used.
pub(super) fn answer(
    problem: Problem,
    solution: &Solution,
    value: Value,
    instance: &Instance,
    constraints: &Constraints,
) -> String {
    let count = match solution {
        Solution::Vertices(vertices) => vertices.len(),
        Solution::Classes(classes) => classes.iter().filter(|class| !class.is_empty()).count(),
    };
    let (name, colors) = (problem.to_string().replace('-', " "), counted(count, "color", "colors"));
    let kind = match constraints {
        Constraints { edges: true, .. } => "edge coloring",
        Constraints { distance: 2, .. } => "distance-2 coloring",
        _ => "coloring",
    };
    match (problem, constraints.minimize) {
        (_, Some(Minimize::Load)) => format!("{kind} with {colors} and a largest load of {value}"),
        (_, Some(Minimize::Conflicts)) => format!("{kind} with {colors} and conflicts of weight {value}"),
        (Problem::Color, _) => format!("{kind} with {colors}"),
        (Problem::SumColor, _) => format!("coloring with sum {value} and {colors}"),
        (Problem::Diversity, _) => {
            format!("choice of {} with diversity {value}", counted(count, "element", "elements"))
        }
        _ if instance.is_weighted() => format!("{name} of weight {value} and size {count}"),
        _ => format!("{name} of size {value}"),
    }
}

/// What the side files came to, so that a wrong reading shows. None if no file gave anything.
pub(super) fn side_files(constraints: &Constraints) -> Option<String> {
    let Constraints { palette, capacities, fixed, allowed, forbidden, .. } = constraints;
    let count = |count: usize, one: &str, many: &str| (count > 0).then(|| counted(count, one, many));
    let parts = [
        count(palette.len(), "color", "colors").map(|colors| format!("{colors} ({})", listed(palette))),
        count(capacities.iter().flatten().count(), "capacity", "capacities"),
        count(fixed.len(), "fixed color", "fixed colors"),
        count(allowed.len(), "allowed color", "allowed colors"),
        count(forbidden.len(), "forbidden color", "forbidden colors"),
        if let Sizes::Given(sizes) = &constraints.sizes { count(sizes.len(), "size", "sizes") } else { None },
    ];
    Some(parts.into_iter().flatten().collect::<Vec<_>>().join(", ")).filter(|words| !words.is_empty())
}

/// A line for each of the heaviest conflicts.
pub(super) fn conflicts(outcome: &Outcome, instance: &Instance, constraints: &Constraints) -> Vec<String> {
    if outcome.conflicts.is_empty() {
        return Vec::new();
    }
    let (naming, mut conflicts) = (Naming::new(instance.input(), constraints), Vec::from_iter(&outcome.conflicts));
    conflicts.sort_by_key(|conflict| std::cmp::Reverse(conflict.weight));
    let lines = conflicts.iter().take(LISTED_CONFLICTS).map(|conflict| {
        let (a, b, color) =
            (naming.get(conflict.items.0), naming.get(conflict.items.1), constraints.color_name(conflict.color));
        format!("conflict of {a} and {b} in color {color}, of weight {}", conflict.weight)
            .replace(char::is_control, "\u{fffd}")
    });
    let more = conflicts.len().checked_sub(LISTED_CONFLICTS).filter(|&more| more > 0);
    lines.chain(more.map(|more| format!("and {more} more, which the solution lists"))).collect()
}
