//! Plots, as SVG. They hold no text but their axes': legends are part of the page, where they can wrap.

use plotters::prelude::*;

use super::html::Html;

const SIZE: (u32, u32) = (520, 300);
const FONT: (&str, u32) = ("sans-serif", 16);
const GRID: RGBColor = RGBColor(0xe4, 0xe8, 0xec);
const INK: RGBColor = RGBColor(0x56, 0x62, 0x70);
/// Shorter times are drawn as this one.
const SHORTEST: f64 = 1e-5;

type Point = (f64, f64);

pub(super) enum Mark {
    /// A line that keeps each height until the next point.
    Steps(Vec<Point>),
    Dot(Point),
    /// From zero up to the height, between two places.
    Bar([f64; 2], f64),
}

pub(super) struct Axis {
    title: &'static str,
    range: [f64; 2],
    is_logarithmic: bool,
    is_whole: bool,
    /// The value that is drawn as 1.
    unit: f64,
}

fn extremes(values: impl Iterator<Item = f64>) -> [f64; 2] {
    let widen = |[low, high]: [f64; 2], [value, _]: [f64; 2]| [low.min(value), high.max(value)];
    values.map(|value| [value.clamp(-1e40, 1e40); 2]).reduce(widen).unwrap_or([0.0; 2])
}

impl Axis {
    /// One that spans the values, with a margin.
    pub fn linear(title: &'static str, values: impl Iterator<Item = f64> + Clone) -> Self {
        let ([low, high], is_whole) = (extremes(values.clone()), values.into_iter().all(|value| value.fract() == 0.0));
        let least = if high > low {
            0.0
        } else if is_whole {
            1.5
        } else {
            1e-3 * high.abs()
        };
        let margin = (0.04 * (high - low)).max(least).max(1e-12 * high.abs()).max(1e-30);
        Self {
            title,
            range: [if low == 0.0 { low } else { low - margin }, high + margin],
            is_logarithmic: false,
            is_whole,
            unit: 1.0,
        }
    }

    /// A logarithmic one over at least two powers of ten, so that it has ticks.
    pub fn seconds(values: impl Iterator<Item = f64>) -> Self {
        let [low, high] = extremes(values).map(|value| value.max(SHORTEST).log10());
        let range = [(low - 0.1).min(high.floor() - 1.05), high + 0.05];
        Self { title: "seconds", range, is_logarithmic: true, is_whole: true, unit: 1.0 }
    }

    /// A linear one from zero to `end` seconds, in the largest unit of which that is a few.
    pub fn time(end: f64) -> Self {
        let units = [("days", 86_400.0), ("hours", 3600.0), ("minutes", 60.0)];
        let (title, unit) = units.into_iter().find(|&(_, unit)| end >= 3.0 * unit).unwrap_or(("seconds", 1.0));
        Self { unit, is_whole: false, ..Self::linear(title, [0.0, end.max(SHORTEST) / unit].into_iter()) }
    }

    fn place(&self, value: f64) -> f64 {
        let place = if self.is_logarithmic { value.max(SHORTEST).log10() } else { value / self.unit };
        place.clamp(self.range[0], self.range[1])
    }

    fn label(&self, place: f64) -> String {
        let decimals = |size: f64| (-size).clamp(0.0, 30.0) as usize;
        if self.is_whole && (place - place.round()).abs() > 1e-6 {
            String::new()
        } else if self.is_logarithmic {
            format!("{:.*}", decimals(place.round()), 10_f64.powf(place.round()))
        } else {
            let step = ((self.range[1] - self.range[0]) / 6.0).log10().floor();
            format!("{:.*}", if self.is_whole { 0 } else { decimals(step) }, place + 0.0)
        }
    }

    fn widest_label(&self) -> u32 {
        self.range
            .map(|end| self.label(if self.is_whole { end.round() } else { end }).len())
            .into_iter()
            .fold(2, usize::max)
            .min(24) as u32
    }
}

/// Each mark comes with its color. `summary` stands for the plot where it cannot be seen.
pub(super) fn draw(summary: &str, [x, y]: [Axis; 2], marks: &[(u32, Mark)]) -> Html {
    let mut svg = String::new();
    match plot(&mut svg, &x, &y, marks) {
        Ok(()) => Html::drawing(svg).with("div", &[("role", "img"), ("aria-label", summary)]),
        Err(cause) => Html::note(format!("This plot could not be drawn: {cause}")),
    }
}

fn plot(svg: &mut String, x: &Axis, y: &Axis, marks: &[(u32, Mark)]) -> Result<(), Box<dyn std::error::Error>> {
    let area = SVGBackend::with_string(svg, SIZE).into_drawing_area();
    let mut builder = ChartBuilder::on(&area);
    builder.margin(8).margin_right(20).x_label_area_size(44).y_label_area_size(32 + 9 * y.widest_label());
    let mut chart = builder.build_cartesian_2d(x.range[0]..x.range[1], y.range[0]..y.range[1])?;
    let ticks = |axis: &Axis, most: usize| {
        if axis.is_whole { ((axis.range[1] - axis.range[0] + 2.0) as usize).min(most) } else { most }
    };
    let (x_label, y_label) = (|&place: &f64| x.label(place), |&place: &f64| y.label(place));
    let mut mesh = chart.configure_mesh();
    mesh.x_desc(x.title).x_labels(ticks(x, 8)).x_label_formatter(&x_label);
    mesh.y_desc(y.title).y_labels(ticks(y, 7)).y_label_formatter(&y_label);
    mesh.max_light_lines(0).bold_line_style(GRID).axis_style(INK).label_style(FONT.into_font().color(&INK)).draw()?;
    let place = |(a, b): Point| (x.place(a), y.place(b));
    for (color, mark) in marks {
        let [_, red, green, blue] = color.to_be_bytes();
        let (color, canvas) = (RGBColor(red, green, blue), chart.plotting_area());
        match mark {
            Mark::Steps(points) => {
                let corners = points.windows(2).flat_map(|pair| [pair[0], (pair[1].0, pair[0].1), pair[1]]);
                canvas.draw(&PathElement::new(corners.map(place).collect::<Vec<_>>(), color.stroke_width(2)))?;
            }
            Mark::Dot(point) => canvas.draw(&Circle::new(place(*point), 4, color.filled()))?,
            Mark::Bar([left, right], height) => {
                canvas.draw(&Rectangle::new([place((*left, *height)), place((*right, 0.0))], color.filled()))?;
            }
        }
    }
    Ok(area.present()?)
}
