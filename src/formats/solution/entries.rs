//! Collects a solution's vertices, with their colors, as they are read.

use std::collections::BTreeMap;

use crate::formats::cell;
use crate::formats::coloring::Colors;
use crate::formats::spelling::LabelIndex;
use crate::graph::plain_number;
use crate::{Constraints, Error, Input, Label, Problem, Solution};

pub(super) struct Entries<'a> {
    pub problem: Problem,
    pub input: Input<'a>,
    pub constraints: &'a Constraints,
    pub name: String,
    /// A set has one class.
    classes: BTreeMap<Label, Vec<usize>>,
    index: LabelIndex<'a>,
}

/// A word as a label or a color.
pub(super) fn label(word: &str) -> Label {
    plain_number(word.as_bytes()).map_or_else(|| Label::Text(word.to_owned()), Label::Number)
}

impl<'a> Entries<'a> {
    pub fn new(problem: Problem, input: Input<'a>, constraints: &'a Constraints, name: &str) -> Self {
        Self {
            problem,
            input,
            constraints,
            name: name.to_owned(),
            classes: BTreeMap::new(),
            index: LabelIndex::new(input.labels()),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.classes.is_empty()
    }

    pub fn knows(&self, label: &Label) -> bool {
        self.find(label).is_some()
    }

    fn find(&self, label: &Label) -> Option<usize> {
        self.input.labels().find(label).or_else(|| self.index.find(&label.to_string()))
    }

    /// `color` counts only in a coloring.
    pub fn add(&mut self, label: &Label, color: Label, line: Option<u64>) -> Result<(), Error> {
        // Release 0.1.0 guarded fewer labels, so an apostrophe that reading took off may have been the label's own.
        let with_apostrophe =
            || Some(format!("'{label}")).filter(|cell| cell::unguarded(cell) != cell).map(Label::Text);
        let vertex = self.find(label).or_else(|| self.find(&with_apostrophe()?)).ok_or_else(|| {
            let whole = if matches!(self.input, Input::Graph(_)) { "graph" } else { "input" };
            self.rejection(line, format!("the {whole} has no {} {}", self.input.noun(), label.word()))
        })?;
        self.add_vertex(vertex, color);
        Ok(())
    }

    pub fn add_vertex(&mut self, vertex: usize, color: Label) {
        self.classes.entry(if self.problem.is_coloring() { color } else { Label::Number(0) }).or_default().push(vertex);
    }

    pub fn rejection(&self, line: Option<u64>, cause: String) -> Error {
        Error::InvalidSolution(Error::input(&self.name, line, cause).to_string())
    }

    /// Under constraints the colors keep their numbers. Only if all colors are alike may a file count them from 0, or
    /// have names of its own.
    fn keeps_colors(&self, classes: &BTreeMap<Label, Vec<usize>>) -> bool {
        let Constraints { palette, fixed, allowed, forbidden, .. } = self.constraints;
        let are_alike = palette.is_empty() && fixed.is_empty() && allowed.is_empty() && forbidden.is_empty();
        !are_alike || !self.constraints.is_empty() && classes.keys().all(|color| matches!(color, Label::Number(1..)))
    }

    fn by_color(&self, classes: BTreeMap<Label, Vec<usize>>) -> Result<Solution, Error> {
        let (colors, mut numbered) = (Colors::new(self.constraints), Vec::<Vec<usize>>::new());
        for (name, class) in classes {
            let color = colors.find(&name.to_string()).map_err(|cause| self.rejection(None, cause))?;
            numbered.resize(numbered.len().max(color + 1), Vec::new());
            numbered[color].extend(class);
        }
        Ok(Solution::Classes(numbered))
    }

    /// For a sum, the colors keep their numbers, but count from 1 even if the file's count from 0.
    pub fn finish(&mut self) -> Result<Solution, Error> {
        let classes = std::mem::take(&mut self.classes);
        if !self.problem.is_coloring() {
            return Ok(Solution::Vertices(classes.into_values().flatten().collect()));
        }
        if self.problem == Problem::Color && self.keeps_colors(&classes) {
            return self.by_color(classes);
        } else if self.problem == Problem::Color {
            return Ok(Solution::Classes(classes.into_values().collect()));
        }
        let (first, most) =
            (u64::from(!classes.contains_key(&Label::Number(0))), self.input.labels().len() as u64 + 1000);
        let mut numbered = Vec::new();
        for (color, class) in classes {
            let Label::Number(number) = color else {
                return Err(Error::input(
                    &self.name,
                    None,
                    format!("a sum needs colors that are whole numbers: found {}", color.word()),
                ));
            };
            if number > most {
                return Err(Error::input(
                    &self.name,
                    None,
                    format!("the color {number} is far beyond the number of vertices"),
                ));
            }
            numbered.resize((number - first) as usize, Vec::new());
            numbered.push(class);
        }
        Ok(Solution::Classes(numbered))
    }
}
