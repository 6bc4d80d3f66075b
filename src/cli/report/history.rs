//! The parts of a page that show a search against time: that of one run, or of all the runs of a checkpoint.

use super::chart::{self, Axis, Mark};
use super::html::{self, Html, MOST_ROWS};
use crate::api::History;
use crate::cli::numbers::duration;
use crate::runtime::PopulationSample;

const VALUE: u32 = 0x1c2530;
const BOUND: u32 = 0x9aa5b1;
/// The lowest numbers of colors each get a hue, as many as stay apart for the color-blind.
const MOST_HUES: usize = 7;

/// The value and the bound against time. Both lines are in the order of time, and end with the final figure.
pub(super) struct Lines<'a> {
    pub values: Vec<(f64, f64)>,
    pub bounds: Vec<(f64, f64)>,
    /// The strategy that found each value, but for the final one.
    pub finders: Vec<&'a str>,
}

impl<'a> Lines<'a> {
    /// None for a history without a value or a bound.
    pub fn of(history: &'a History, end: f64) -> Option<Self> {
        let until_end = |mut line: Vec<(f64, f64)>| {
            line.push((end, line.last()?.1));
            Some(line)
        };
        Some(Self {
            values: until_end(history.improvements.iter().map(|find| (find.seconds, find.value.0.as_f64())).collect())?,
            bounds: until_end(history.bounds.iter().map(|change| (change.seconds, change.bound.0.as_f64())).collect())?,
            finders: history.improvements.iter().map(|find| find.strategy.as_str()).collect(),
        })
    }

    /// A bound that is far away would flatten the value's line, so then it has a plot of its own. `hue` gives a
    /// strategy's place in the palette.
    pub fn draw(self, hue: impl Fn(&str) -> usize) -> Html {
        let Self { values, bounds, mut finders } = self;
        let hidden = finders.len().saturating_sub(MOST_ROWS);
        let dots = finders.iter().zip(&values).skip(hidden);
        let dots = dots.map(|(finder, &point)| (html::color(hue(finder)), Mark::Dot(point)));
        let mut marks: Vec<_> = [(VALUE, Mark::Steps(values.clone()))].into_iter().chain(dots).collect();
        let time = || Axis::seconds(values.iter().map(|point| point.0));
        let heights = |title, points: &[(f64, f64)]| Axis::linear(title, points.iter().map(|point| point.1));
        let (first, last) = (values[0].1, values[values.len() - 1].1);
        let is_near =
            bounds.iter().all(|point| (point.1 - last).abs() <= 1.5 * (first - last).abs().max(0.05 * last.abs()));
        let bound = (BOUND, Mark::Steps(bounds.clone()));
        let plots = if is_near {
            marks.insert(0, bound);
            let axes = [time(), heights("value", &[&values[..], &bounds].concat())];
            chart::draw("The value and the bound against time", axes, &marks)
        } else {
            chart::draw("The value against time", [time(), heights("value", &values)], &marks)
                + chart::draw("The bound against time", [time(), heights("bound", &bounds)], &[bound])
        };
        finders.drain(..hidden);
        finders.sort_unstable();
        finders.dedup();
        let finders = finders.into_iter().map(|name| Html::key(name, html::color(hue(name))));
        plots + Html::legend([Html::key("value", VALUE), Html::key("bound", BOUND)].into_iter().chain(finders))
    }
}

/// The value and the bound of all runs, which have taken `end` seconds.
pub(super) fn value_and_bound(history: &History, end: f64, hue: impl Fn(&str) -> usize) -> Option<Html> {
    let missing = format!("The first {} ran with a version that kept no history.", duration(history.from));
    Some(Lines::of(history, end)?.draw(hue) + if history.from > 0.0 { Html::note(missing) } else { Html::default() })
}

/// The conflicts and the spread of a coloring's population, with a line for each number of colors.
pub(super) fn population(samples: &[PopulationSample], end: f64) -> Option<Html> {
    let end = samples.last()?.seconds.max(end);
    let mut counts: Vec<usize> = samples.iter().map(|sample| sample.colors).collect();
    counts.sort_unstable();
    counts.dedup();
    let more = counts.get(MOST_HUES).map(|least| Html::key(format!("{least} or more"), BOUND));
    counts.truncate(MOST_HUES);
    let marks = |samples: &[PopulationSample], height: fn(&PopulationSample) -> f64| {
        let line = |equal: &[PopulationSample]| {
            let points: Vec<_> = equal.iter().map(|sample| (sample.seconds, height(sample))).collect();
            let mark = if let [point] = points[..] { Mark::Dot(point) } else { Mark::Steps(points) };
            (counts.binary_search(&equal[0].colors).map_or(BOUND, html::color), mark)
        };
        samples.chunk_by(|a, b| a.colors == b.colors).map(line).collect::<Vec<_>>()
    };
    let conflicts = Axis::linear("fewest conflicts", samples.iter().map(|sample| sample.conflicts as f64).chain([0.0]));
    // A single member has no spread.
    let with_spread: Vec<_> = samples.iter().copied().filter(|sample| sample.members > 1).collect();
    let spread = Axis::linear("spread, %", [0.0, 100.0].into_iter());
    let keys = counts.iter().enumerate().map(|(hue, count)| Html::key(format!("{count} colors"), html::color(hue)));
    let parts = [
        chart::draw(
            "The fewest conflicts against time",
            [Axis::time(end), conflicts],
            &marks(samples, |at| at.conflicts as f64),
        ),
        chart::draw(
            "The population's spread against time",
            [Axis::time(end), spread],
            &marks(&with_spread, |at| 100.0 * at.spread),
        ),
        Html::legend(keys.chain(more)),
        Html::note(
            "A conflict is an edge inside a color class. The spread is the mean part of the vertices in which two \
             members of the population differ. Near 0 they are all alike.",
        ),
    ];
    Some(parts.into_iter().collect())
}
