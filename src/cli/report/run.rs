//! The page of one run: its answer, and how that came about.

use super::chart::{self, Axis, Mark};
use super::history::{self, Lines};
use super::html::{self, Html, MOST_ROWS};
use super::{constraints, matrix, team};
use crate::api::json::RunResult;
use crate::cli::input::{Instance, Kind};
use crate::cli::numbers::{figure, rounded};
use crate::formats::labelled::{Labelled, Named};
use crate::formats::text::counted;
use crate::{Solution, Value};

/// The most labels that a page lists.
const MOST_LABELS: usize = 10_000;

/// With the input comes its solution, which has been checked against it.
pub(super) fn page(title: &str, mut run: RunResult, checked: Option<(&Instance, &Solution)>) -> String {
    run.strategies.sort_by(|a, b| b.seconds.total_cmp(&a.seconds));
    let run = &run;
    let [things, pairs] = Kind::of(run.problem).nouns();
    let (graph, complement) = (&run.graph, if run.options.complement { " on the complement" } else { "" });
    let subtitle = format!(
        "{}{complement} · {} {things}, {} {pairs} · {} of {}, {} · seed {} · chromaclique {}",
        run.problem,
        graph.vertices,
        graph.edges,
        counted(run.ranks, "rank", "ranks"),
        counted(run.threads, "thread", "threads"),
        run.simd,
        run.seed,
        run.version
    );
    let has_matrix = run.solution.is_some() && run.options.constraints.as_ref().is_none_or(|given| !given.edges);
    let drawn = has_matrix.then(|| match checked {
        Some((instance, solution)) => matrix::draw(instance.input(), solution),
        None => Html::note(
            "This page was made without the input. With --graph, the solution is checked again and drawn here.",
        ),
    });
    let warnings: Html = run.warnings.iter().map(|warning| Html::text(warning).within("p")).collect();
    // A resumed run also shows the runs before it.
    let resumed = run.checkpoint.as_ref().filter(|totals| totals.runs > 1);
    let all_runs = resumed.and_then(|totals| Some((totals.history.as_ref()?, totals.seconds)));
    let population = match all_runs {
        Some((all, end)) => ("Conflicts and spread in all runs", history::population(&all.population, end)),
        None => ("Conflicts and spread", history::population(&run.population, run.duration())),
    };
    let values = all_runs.and_then(|(all, end)| history::value_and_bound(all, end, |strategy| run.hue(strategy)));
    let classes = match &run.solution {
        Some(Labelled::Classes(classes)) if run.loads.is_none() => &classes[..],
        _ => &[],
    };
    let sections = [
        ("Why there is no solution", run.reason.as_ref().map(|reason| Html::text(reason).within("p"))),
        ("Constraints", constraints::given(run)),
        ("Value and bound", run.value.map(|value| value_and_bound(run, value.0))),
        ("Improvements", run.value.map(|_| improvements(run))),
        ("Value and bound in all runs", values),
        population,
        ("Time by strategy", team::strategies(run)),
        ("Time by rank", team::ranks(run)),
        ("Extraction phases", team::phases(run)),
        ("Class sizes", class_sizes(classes.iter().map(Vec::len).collect())),
        ("The solution on the reordered matrix", drawn),
        ("Loads", constraints::loads(run)),
        ("Conflicts", constraints::conflicts(run)),
        ("Solution", run.solution.as_ref().map(|solution| labels(run, solution))),
        ("Warnings", (!run.warnings.is_empty()).then_some(warnings)),
    ];
    Html::page(title, &subtitle, headline(run) + Html::grid(sections))
}

fn headline(run: &RunResult) -> Html {
    let caption = format!("{}, {}", run.unit(), if run.optimal { "optimal" } else { "no proof" });
    let answer = run.value.map_or(("status", run.status.clone()), |value| (caption.as_str(), value.0.to_string()));
    let figures = [
        answer,
        ("bound", run.bound.map_or("none".into(), |bound| bound.0.to_string())),
        ("bound by", run.bound_by.clone().unwrap_or_else(|| "not recorded".into())),
        ("found after", run.value.map_or("never".into(), |_| format!("{} s", figure(run.seconds.to_best)))),
        ("ran for", format!("{} s", figure(run.seconds.total))),
        ("steps", rounded(run.steps as f64)),
        ("stopped by", run.stopped_by.clone()),
    ];
    Html::tiles(figures)
}

fn value_and_bound(run: &RunResult, value: Value) -> Html {
    let end = run.duration();
    let mut values: Vec<_> = run.history.iter().map(|find| (find.seconds, find.value.0.as_f64())).collect();
    values.push((end, value.as_f64()));
    let at_finds =
        run.history.iter().filter(|_| run.bounds.is_empty()).filter_map(|find| Some((find.seconds, find.bound?)));
    let changes = run.bounds.iter().map(|change| (change.seconds, change.bound));
    let bounds = at_finds.chain(changes).chain(run.bound.map(|bound| (end, bound)));
    let bounds: Vec<_> = bounds.map(|(seconds, bound)| (seconds, bound.0.as_f64())).collect();
    let finders = run.history.iter().map(|find| find.strategy.as_str()).collect();
    Lines { values, bounds, finders }.draw(|strategy| run.hue(strategy))
}

fn improvements(run: &RunResult) -> Html {
    let rows = run.history.iter().rev().take(MOST_ROWS).map(|find| {
        let bound = find.bound.map_or_else(Html::default, |bound| Html::text(bound.0));
        let (finder, worker) =
            (Html::key(&find.strategy, html::color(run.hue(&find.strategy))), format!("{}.{}", find.rank, find.thread));
        [finder, Html::text(worker), Html::text(figure(find.seconds)), Html::text(find.value.0), bound]
    });
    Html::table(["found by", "rank.thread", "seconds", run.unit(), "bound"], 1, rows)
        + left_out(run.history.len(), MOST_ROWS)
}

pub(super) fn left_out(count: usize, most: usize) -> Html {
    if count > most { Html::note(format!("{} more are in the JSON only.", count - most)) } else { Html::default() }
}

pub(super) fn class_sizes(mut sizes: Vec<usize>) -> Option<Html> {
    sizes.sort_unstable_by(|a, b| b.cmp(a));
    let (mut bars, mut counts, mut left) = (Vec::new(), Vec::new(), 0.0);
    for equal in sizes.chunk_by(|a, b| a == b) {
        bars.push((html::color(4 * (bars.len() % 2)), Mark::Bar([left, left + equal.len() as f64], equal[0] as f64)));
        counts.push(format!("{} of {}", equal.len(), equal[0]));
        left += equal.len() as f64;
    }
    let axes = [("classes, largest first", sizes.len()), ("vertices", *sizes.first()?)];
    let axes = axes.map(|(title, most)| Axis::linear(title, [0.0, most as f64].into_iter()));
    Some(chart::draw("The size of each class", axes, &bars) + Html::note(counts.join(", ")))
}

fn labels(run: &RunResult, solution: &Labelled) -> Html {
    let classes: &[Vec<Named>] = match solution {
        Labelled::Vertices(members) => &[members.iter().cloned().map(Named::Vertex).collect()],
        Labelled::Classes(classes) => classes,
    };
    let (mut room, mut items) = (MOST_LABELS, Vec::new());
    for (class, color) in classes.iter().zip(1..).take(MOST_ROWS) {
        let shown = &class[..class.len().min(room)];
        room -= shown.len();
        let name = matches!(solution, Labelled::Classes(_))
            .then(|| Html::text(format!("{}: ", run.color_name(color))).within("b"));
        let labels = shown.iter().map(|label| Html::text(label).within("bdi"));
        items.extend((!shown.is_empty()).then(|| name.into_iter().chain(labels).collect::<Html>().within("li")));
    }
    items.into_iter().collect::<Html>().with("ul", &[("class", "labels"), ("tabindex", "0")])
        + left_out(classes.iter().map(Vec::len).sum(), MOST_LABELS - room)
}
