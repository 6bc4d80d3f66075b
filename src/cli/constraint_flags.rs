//! The flags that constrain a coloring, and the files that they name.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::input::{self, InputFlags, Instance, Weighting};
use crate::api::json::ConstraintOptions;
use crate::formats::coloring::{Items, List, Lists, palette, sizes};
use crate::formats::text::counted;
use crate::graph::EdgeList;
use crate::{Constraints, Error, Minimize, Problem, Sizes, Value};

#[derive(Args, Clone, Default, PartialEq)]
pub(super) struct ConstraintFlags {
    /// At most this many colors. Stops at the first such coloring, unless --minimize is given
    #[arg(long, value_name = "K", value_parser = parse_colors, help_heading = "Constraints")]
    colors: Option<usize>,
    /// The names of the colors, in order, and perhaps a `capacity` column
    #[arg(long, value_name = "FILE", help_heading = "Constraints")]
    palette: Option<PathBuf>,
    /// A table of `vertex,color`, or a solution, with the colors that vertices must have
    #[arg(long, value_name = "FILE", help_heading = "Constraints")]
    fixed: Option<PathBuf>,
    /// A table of the colors that vertices may have; one that is not listed may have any
    #[arg(long, value_name = "FILE", help_heading = "Constraints")]
    allowed: Option<PathBuf>,
    /// A table of the colors that vertices may not have
    #[arg(long, value_name = "FILE", help_heading = "Constraints")]
    forbidden: Option<PathBuf>,
    /// What a vertex adds to the load of its class: unit, groups (the number that it is in), or a file of `vertex,size`
    /// [default: unit]
    #[arg(long, value_name = "S", help_heading = "Constraints")]
    sizes: Option<PathBuf>,
    /// The largest load of a class
    #[arg(long, value_name = "N", value_parser = parse_capacity, allow_negative_numbers = true, help_heading = "Constraints")]
    capacity: Option<Value>,
    /// What the value, the bound and --target are about [default: colors]
    #[arg(long, value_name = "WHAT", help_heading = "Constraints")]
    minimize: Option<Minimize>,
    /// With 2, vertices that have a common neighbor differ too [default: 1]
    #[arg(long, value_name = "D", value_parser = clap::value_parser!(u8).range(1..=2), help_heading = "Constraints")]
    distance: Option<u8>,
    /// Color the edges, of which parallel ones count; tables then have `from,to,color`
    #[arg(long, help_heading = "Constraints")]
    edges: bool,
    /// For --edges and --minimize conflicts: what `a b` and `b a` are [default: told from the format and the content]
    #[arg(long, value_name = "EDGES", help_heading = "Constraints")]
    mirrored: Option<Mirrored>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Mirrored {
    /// One edge, which is listed from both its ends
    Same,
    /// Two edges, such as a game at home and one away
    Parallel,
}

fn parse_colors(text: &str) -> Result<usize, String> {
    let count = text.parse().ok().filter(|count| (1..=Constraints::MAX_COLORS).contains(count));
    count.ok_or_else(|| format!("expected a whole number from 1 to {}", Constraints::MAX_COLORS))
}

fn parse_capacity(text: &str) -> Result<Value, String> {
    let capacity = text.parse().map_err(|fault: Error| fault.to_string())?;
    EdgeList::refusal(capacity).map_or(Ok(capacity), |fault| Err(format!("it {fault}")))
}

impl ConstraintFlags {
    /// Those of a saved run that need no file.
    pub fn saved(options: &ConstraintOptions) -> Self {
        let has_sizes = options.sizes != "given";
        Self {
            colors: options.colors,
            sizes: Some(if options.sizes == "groups" { "groups" } else { "unit" }.into()),
            capacity: options.capacity.filter(|_| has_sizes).map(|capacity| capacity.0),
            minimize: options.minimize.filter(|&what| has_sizes || what != Minimize::Load),
            distance: (options.distance == 2).then_some(2),
            edges: options.edges,
            mirrored: options.mirrored.map(|is_same| if is_same { Mirrored::Same } else { Mirrored::Parallel }),
            ..Self::default()
        }
    }

    /// Adds what only the command knows to a run's record.
    pub fn record(&self, options: &mut ConstraintOptions) {
        options.files = self.named_files().map(|(flag, path)| (flag.into(), path.display().to_string())).collect();
        options.mirrored = self.mirrored.map(|mirrored| mirrored == Mirrored::Same);
    }

    fn named_files(&self) -> impl Iterator<Item = (&'static str, &Path)> {
        let lists = [
            ("palette", &self.palette),
            ("fixed", &self.fixed),
            ("allowed", &self.allowed),
            ("forbidden", &self.forbidden),
        ];
        let files = lists.map(|(flag, path)| (flag, path.as_deref())).into_iter().chain([("sizes", self.sizes_file())]);
        files.filter_map(|(flag, path)| Some((flag, path?)))
    }

    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.named_files().map(|(_, path)| path)
    }

    fn sizes_are(&self, word: &str) -> bool {
        self.sizes.as_ref().is_some_and(|sizes| sizes.as_os_str() == word)
    }

    fn sizes_file(&self) -> Option<&Path> {
        self.sizes.as_deref().filter(|_| !self.sizes_are("unit") && !self.sizes_are("groups"))
    }

    /// Has the input read with its parallel edges and edge weights, if those count.
    pub fn prepare(&self, input: &mut InputFlags, complement: bool) {
        let counts_conflicts = self.minimize == Some(Minimize::Conflicts);
        input.parallel_edges = self.edges || counts_conflicts;
        let joins_by_edges = !self.edges && self.distance != Some(2) && !complement;
        input.edge_weights = counts_conflicts && joins_by_edges && input.weights != Weighting::Unit;
        input.mirrored = self.mirrored.map(|mirrored| mirrored == Mirrored::Same);
    }

    /// Refuses what cannot go together, before any file is read.
    pub fn check(&self, problem: Problem, complement: bool) -> Result<(), Error> {
        let has_colors = self.colors.is_some() || self.palette.is_some();
        let fault = match self.minimize {
            _ if problem != Problem::Color && *self != Self::default() => format!("`{problem}` takes no constraints"),
            Some(Minimize::Load) if !has_colors => "--minimize load needs --colors or --palette".into(),
            Some(Minimize::Conflicts) if !has_colors => "--minimize conflicts needs --colors or --palette".into(),
            _ if self.edges && self.distance == Some(2) => "--edges does not take --distance 2".into(),
            _ if self.edges && complement => "--edges does not take --complement".into(),
            _ if self.edges && self.sizes_are("groups") => "--sizes groups is for vertices, and not for --edges".into(),
            what if self.mirrored.is_some() && !self.edges && what != Some(Minimize::Conflicts) => {
                "--mirrored needs --edges or --minimize conflicts".into()
            }
            _ => return Ok(()),
        };
        Err(Error::Usage(fault))
    }

    /// Reads the files. Their warnings are logged, and join those of the graph.
    pub fn read(&self, instance: &mut Instance, flags: &InputFlags) -> Result<Constraints, Error> {
        let distance = self.distance.unwrap_or(1).into();
        let Self { colors, capacity, minimize, edges, .. } = *self;
        let mut constraints = Constraints { colors, capacity, minimize, distance, edges, ..Constraints::default() };
        let Instance::Graph(graph) = instance else { return Ok(constraints) };
        if self.sizes_are("groups") {
            if graph.groups.is_none() {
                return Err(Error::Usage("--sizes groups needs an input of groups: give --group-by".into()));
            }
            constraints.sizes = Sizes::Groups;
        }
        let mut warnings = Vec::new();
        if let Some(path) = &self.palette {
            let source = input::open(path)?;
            let name = source.name().to_owned();
            let mut palette = palette::read(source, flags.decimal_mark(), &mut warnings)?;
            let (count, used) = (palette.names.len(), colors.unwrap_or(palette.names.len()));
            if used > count {
                let cause = format!("it has {}, and --colors asks for {used}", counted(count, "color", "colors"));
                return Err(Error::input(&name, None, cause));
            }
            palette.names.truncate(used);
            palette.capacities.truncate(used);
            (constraints.palette, constraints.capacities) = (palette.names, palette.capacities);
        }
        if self.files().next().is_some() {
            let items = Items::new(graph, edges);
            if let Some(path) = self.sizes_file() {
                constraints.sizes =
                    Sizes::Given(sizes::read(input::open(path)?, &items, flags.decimal_mark(), &mut warnings)?);
            }
            let mut lists = Lists::new(&items, &constraints);
            for (list, path) in
                [(List::Fixed, &self.fixed), (List::Allowed, &self.allowed), (List::Forbidden, &self.forbidden)]
            {
                path.iter().try_for_each(|path| lists.read(list, input::open(path)?))?;
            }
            let pairs = lists.finish()?;
            warnings.extend(lists.warnings);
            [constraints.fixed, constraints.allowed, constraints.forbidden] = pairs;
        }
        let has_capacity = capacity.is_some() || !constraints.capacities.is_empty();
        if self.sizes.is_none() && has_capacity && graph.groups.is_some() && !edges {
            warnings.push(
                "a capacity counts vertices: --sizes groups counts their groups, such as an exam's students".into(),
            );
        }
        warnings.iter().for_each(|warning| log::warn!("{warning}"));
        graph.warnings.extend(warnings);
        Ok(constraints)
    }
}
