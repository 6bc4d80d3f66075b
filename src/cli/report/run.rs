//! The page of one run: its answer, and how that came about.

use super::chart::{self, Axis, Mark};
use super::html::{self, Html};
use super::{matrix, team};
use crate::api::json::RunResult;
use crate::cli::input::{Instance, Kind};
use crate::cli::numbers::{figure, rounded};
use crate::formats::solution::Labelled;
use crate::formats::text::counted;
use crate::{Label, Solution};

const VALUE: u32 = 0x1c2530;
const BOUND: u32 = 0x9aa5b1;
/// The most improvements, classes and labels that a page lists.
const MOST_ROWS: usize = 1000;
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
    let drawn = checked.map_or_else(
        || {
            Html::note(
                "This page was made without the input. With --graph, the solution is checked again and drawn here.",
            )
        },
        |(instance, solution)| matrix::draw(instance.input(), solution),
    );
    let warnings: Html = run.warnings.iter().map(|warning| Html::text(warning).within("p")).collect();
    let sections = [
        Some(("Value and bound", value_and_bound(run))),
        Some(("Improvements", improvements(run))),
        team::strategies(run).map(|content| ("Time by strategy", content)),
        team::ranks(run).map(|content| ("Time by rank", content)),
        team::phases(run).map(|content| ("Extraction phases", content)),
        class_sizes(run).map(|content| ("Class sizes", content)),
        Some(("The solution on the reordered matrix", drawn)),
        Some(("Solution", labels(&run.solution))),
        (!run.warnings.is_empty()).then_some(("Warnings", warnings)),
    ];
    let sections: Html =
        sections.into_iter().flatten().map(|(heading, content)| Html::section(heading, content)).collect();
    Html::page(title, &subtitle, headline(run) + sections.with("div", &[("class", "grid")]))
}

fn headline(run: &RunResult) -> Html {
    let figures = [
        (if run.optimal { "value, optimal" } else { "value, no proof" }, run.value.0.to_string()),
        ("bound", run.bound.map_or("none".into(), |bound| bound.0.to_string())),
        ("found after", format!("{} s", figure(run.seconds.to_best))),
        ("ran for", format!("{} s", figure(run.seconds.total))),
        ("steps", rounded(run.steps as f64)),
        ("stopped by", run.stopped_by.clone()),
    ];
    let tile = |(name, figure)| (Html::text(name).within("dt") + Html::text(figure).within("dd")).within("div");
    figures.into_iter().map(tile).collect::<Html>().within("dl")
}

/// A bound that is far away would flatten the value's line, so then it has a plot of its own.
fn value_and_bound(run: &RunResult) -> Html {
    let end = run.duration();
    let mut values: Vec<_> = run.history.iter().map(|find| (find.seconds, find.value.0.as_f64())).collect();
    values.push((end, run.value.0.as_f64()));
    let at_finds =
        run.history.iter().filter(|_| run.bounds.is_empty()).filter_map(|find| Some((find.seconds, find.bound?)));
    let changes = run.bounds.iter().map(|change| (change.seconds, change.bound));
    let bounds = at_finds.chain(changes).chain(run.bound.map(|bound| (end, bound)));
    let bounds: Vec<_> = bounds.map(|(seconds, bound)| (seconds, bound.0.as_f64())).collect();
    let shown = &run.history[run.history.len().saturating_sub(MOST_ROWS)..];
    let dots = shown
        .iter()
        .map(|find| (html::color(run.hue(&find.strategy)), Mark::Dot((find.seconds, find.value.0.as_f64()))));
    let mut marks: Vec<_> = [(VALUE, Mark::Steps(values.clone()))].into_iter().chain(dots).collect();
    let time = || Axis::seconds(values.iter().map(|point| point.0));
    let heights = |title, points: &[(f64, f64)]| Axis::linear(title, points.iter().map(|point| point.1));
    let (first, last) = (values[0].1, run.value.0.as_f64());
    let is_near =
        bounds.iter().all(|point| (point.1 - last).abs() <= 1.5 * (first - last).abs().max(0.05 * last.abs()));
    let bound = (BOUND, Mark::Steps(bounds.clone()));
    let plots = if is_near {
        marks.insert(0, bound);
        chart::draw(
            "The value and the bound against time",
            [time(), heights("value", &[&values[..], &bounds].concat())],
            &marks,
        )
    } else {
        chart::draw("The value against time", [time(), heights("value", &values)], &marks)
            + chart::draw("The bound against time", [time(), heights("bound", &bounds)], &[bound])
    };
    let mut finders: Vec<&str> = shown.iter().map(|find| find.strategy.as_str()).collect();
    finders.sort_unstable();
    finders.dedup();
    let finders = finders.into_iter().map(|name| Html::key(name, html::color(run.hue(name))));
    plots + Html::legend([Html::key("value", VALUE), Html::key("bound", BOUND)].into_iter().chain(finders))
}

fn improvements(run: &RunResult) -> Html {
    let rows = run.history.iter().rev().take(MOST_ROWS).map(|find| {
        let bound = find.bound.map_or_else(Html::default, |bound| Html::text(bound.0));
        let (finder, worker) =
            (Html::key(&find.strategy, html::color(run.hue(&find.strategy))), format!("{}.{}", find.rank, find.thread));
        [finder, Html::text(worker), Html::text(figure(find.seconds)), Html::text(find.value.0), bound]
    });
    Html::table(["found by", "rank.thread", "seconds", "value", "bound"], 1, rows)
        + left_out(run.history.len(), MOST_ROWS)
}

fn left_out(count: usize, most: usize) -> Html {
    if count > most { Html::note(format!("{} more are in the JSON only.", count - most)) } else { Html::default() }
}

fn class_sizes(run: &RunResult) -> Option<Html> {
    let Labelled::Classes(classes) = &run.solution else { return None };
    let mut sizes: Vec<usize> = classes.iter().map(Vec::len).collect();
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

fn labels(solution: &Labelled) -> Html {
    let classes = match solution {
        Labelled::Vertices(members) => std::slice::from_ref(members),
        Labelled::Classes(classes) => classes,
    };
    let (mut room, mut items) = (MOST_LABELS, Vec::new());
    for (class, color) in classes.iter().zip(1..).take(MOST_ROWS) {
        let shown: &[Label] = &class[..class.len().min(room)];
        room -= shown.len();
        let name = matches!(solution, Labelled::Classes(_)).then(|| Html::text(format!("{color}: ")).within("b"));
        let labels = shown.iter().map(|label| Html::text(label).within("bdi"));
        items.extend((!shown.is_empty()).then(|| name.into_iter().chain(labels).collect::<Html>().within("li")));
    }
    items.into_iter().collect::<Html>().with("ul", &[("class", "labels"), ("tabindex", "0")])
        + left_out(classes.iter().map(Vec::len).sum(), MOST_LABELS - room)
}
