//! A graph together with its [`Constraints`], checked against each other and in whole numbers.

mod check;
mod reason;
mod units;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use crate::graph::{Adjacency, Lists, mix};
use crate::value::Rounding;
use crate::{Constraints, Graph, Minimize, Sizes, Value};
pub(super) use units::Units;

/// The colors of one item that the user has named.
#[derive(Default)]
pub(super) struct ItemColors {
    /// None if it may have any that is not forbidden.
    pub allowed: Option<BTreeSet<usize>>,
    pub forbidden: BTreeSet<usize>,
}

impl ItemColors {
    pub fn allows(&self, color: usize) -> bool {
        self.allowed.as_ref().is_none_or(|allowed| allowed.contains(&color)) && !self.forbidden.contains(&color)
    }
}

pub(super) struct ConstrainedInput<'a> {
    graph: &'a Graph,
    pub constraints: &'a Constraints,
    pub minimize: Minimize,
    /// That of the graph, or its complement.
    pub adjacency: Arc<Adjacency>,
    /// If the items are edges, their ends.
    pub ends: Option<Vec<[u32; 2]>>,
    pub items: usize,
    /// Where the items that must differ are those that share a group: the input's groups, the edges at each vertex, or
    /// each vertex with its neighbors.
    pub groups: Option<Arc<Lists>>,
    /// Otherwise, for conflicts: the input's edges with their weights, if it has kept them.
    pub weighted: Option<(&'a [[u32; 2]], Units)>,
    pub lists: BTreeMap<usize, ItemColors>,
    pub sizes: Units,
    pub warnings: Vec<String>,
}

impl<'a> ConstrainedInput<'a> {
    pub fn new(graph: &'a Graph, complement: bool, constraints: &'a Constraints) -> Result<Self, String> {
        check_settings(constraints, complement)?;
        let adjacency = super::model::colored_graph(graph, complement).map_err(|error| error.to_string())?;
        let ends =
            constraints.edges.then(|| Vec::from_iter(graph.edges().into_iter().map(|(a, b)| [a as u32, b as u32])));
        let (order, minimize) = (graph.vertex_count(), constraints.minimize.unwrap_or(Minimize::Colors));
        let groups = match &ends {
            Some(ends) => Some(
                Lists::from_pairs(order, ends.iter().zip(0..).flat_map(|(ends, edge)| ends.map(|end| [end, edge])))
                    .into(),
            ),
            None if constraints.distance == 2 => Some(closed_neighborhoods(&adjacency).into()),
            None => graph.groups.clone().filter(|_| !complement),
        };
        let (items, mut warnings) = (ends.as_ref().map_or(order, Vec::len), Vec::new());
        let listed =
            graph.edge_list.as_deref().filter(|_| minimize == Minimize::Conflicts && groups.is_none() && !complement);
        let weighted = listed.map(|list| {
            let weights =
                list.weights.as_ref().map(|weights| Units::of(weights, "edge weight", &mut warnings)).transpose()?;
            Ok::<_, String>((list.ends.as_slice(), weights.unwrap_or_else(|| Units::whole(vec![1; list.ends.len()]))))
        });
        let weighted = weighted.transpose()?;
        let sizes = match (&constraints.sizes, graph.groups.as_deref().filter(|_| ends.is_none())) {
            (Sizes::Unit, _) => Units::whole(vec![1; items]),
            (Sizes::Given(sizes), _) if sizes.len() == items => Units::of(sizes, "size", &mut warnings)?,
            (Sizes::Given(sizes), _) => return Err(format!("expected {items} sizes: found {}", sizes.len())),
            (Sizes::Groups, Some(groups)) => {
                let mut counts = vec![0; items];
                (0..groups.order()).flat_map(|group| groups.of(group)).for_each(|&member| counts[member as usize] += 1);
                Units::whole(counts)
            }
            (Sizes::Groups, None) => {
                return Err("sizes by groups need vertices that were read as members of groups: see --group-by".into());
            }
        };
        let lists = BTreeMap::new();
        Self { graph, constraints, minimize, adjacency, ends, items, groups, weighted, lists, sizes, warnings }
            .with_lists()
    }

    fn with_lists(mut self) -> Result<Self, String> {
        let Constraints { fixed, allowed, forbidden, .. } = self.constraints;
        let colors = self.constraints.color_count().unwrap_or(Constraints::MAX_COLORS);
        for &(item, color) in fixed.iter().chain(allowed).chain(forbidden) {
            if item >= self.items {
                return Err(format!("a list names {} number {item}, and there are only {}", self.noun(), self.items));
            } else if color >= colors {
                return Err(format!("a list of {} goes beyond the {colors} colors that there are", self.name(item)));
            }
        }
        allowed.iter().for_each(|&(item, color)| {
            _ = self.lists.entry(item).or_default().allowed.get_or_insert_default().insert(color)
        });
        forbidden.iter().for_each(|&(item, color)| _ = self.lists.entry(item).or_default().forbidden.insert(color));
        for &(item, color) in fixed {
            let list = self.lists.entry(item).or_default();
            if !list.allows(color) {
                let (name, color) = (self.name(item), self.constraints.color_name(color));
                return Err(format!("{name} is fixed to color {color}, which its other constraints rule out"));
            }
            list.allowed = Some([color].into());
        }
        let is_empty = |list: &ItemColors| {
            list.allowed.as_ref().map_or(list.forbidden.len() == colors, |own| own.is_subset(&list.forbidden))
        };
        match self.lists.iter().find(|(_, list)| is_empty(list)) {
            Some((&item, _)) => Err(format!("every color that {} may have is also forbidden to it", self.name(item))),
            None => Ok(self),
        }
    }

    /// Whether the colors are all alike, and only their number counts.
    pub fn is_plain(&self) -> bool {
        let Constraints { capacity, capacities, .. } = self.constraints;
        let has_capacity = capacity.is_some() || capacities.iter().any(Option::is_some);
        self.items == 0 || self.minimize == Minimize::Colors && self.lists.is_empty() && !has_capacity
    }

    fn given_capacity(&self, color: usize) -> Option<Value> {
        self.constraints.capacities.get(color).copied().flatten().into_iter().chain(self.constraints.capacity).min()
    }

    /// In the units of the sizes.
    pub fn capacity(&self, color: usize) -> u64 {
        let units =
            self.given_capacity(color).and_then(|capacity| capacity.in_units(self.sizes.decimals, Rounding::Down));
        units.and_then(|units| units.try_into().ok()).unwrap_or(u64::MAX)
    }

    /// The graph on the items, which joins those that must differ.
    pub fn item_graph(&self) -> Result<Arc<Adjacency>, String> {
        let Some(groups) = self.groups.as_ref().filter(|_| self.constraints.edges || self.constraints.distance == 2)
        else {
            return Ok(self.adjacency.clone());
        };
        let mut builder = engine::graph::Builder::new(self.items)?;
        builder
            .join_groups(groups)
            .map_err(|cause| format!("too many pairs of {} must differ: {cause}", self.plural()))?;
        Ok(Arc::new(builder.finish()))
    }

    /// All its items must differ.
    pub fn largest_group(&self) -> &[u32] {
        let groups = self.groups.iter().flat_map(|groups| (0..groups.order()).map(|group| groups.of(group)));
        groups.max_by_key(|group| group.len()).unwrap_or_default()
    }

    /// Tells a checkpoint's constraints from others. The formula must never change.
    pub fn fingerprint(&self) -> u64 {
        let (constraints, ends) = (self.constraints, self.ends.iter().flatten().flatten());
        let settings =
            [constraints.color_count().unwrap_or(0), self.minimize as usize, constraints.distance, self.items];
        let mut hash =
            settings.into_iter().map(|setting| setting as u64).chain(ends.map(|&end| end.into())).fold(5, mix);
        for (&item, ItemColors { allowed, forbidden }) in &self.lists {
            let colors = allowed.iter().flatten().chain([&usize::MAX]).chain(forbidden);
            hash = colors.map(|&color| color as u32 as u64).fold(mix(hash, !(item as u64)), mix);
        }
        let capacities = (0..=constraints.capacities.len()).map(|color| self.capacity(color));
        hash = self.sizes.units.iter().copied().chain(capacities).fold(mix(hash, self.sizes.decimals.into()), mix);
        if self.minimize == Minimize::Conflicts {
            // Sums, since the order of the rows of a file does not matter.
            let groups = self.groups.iter().flat_map(|groups| (0..groups.order()).map(|group| groups.of(group)));
            let groups = groups.map(|members| members.iter().map(|&member| member.into()).fold(6, mix));
            let edges = self.weighted.iter().flat_map(|(ends, weights)| {
                let edge = |(&[a, b], &weight): (&[u32; 2], &u64)| {
                    [a.min(b).into(), a.max(b).into(), weight].into_iter().fold(weights.decimals.into(), mix)
                };
                ends.iter().zip(&weights.units).map(edge)
            });
            hash = mix(hash, groups.chain(edges).fold(0, u64::wrapping_add));
        }
        hash
    }

    fn noun(&self) -> &'static str {
        if self.ends.is_some() { "edge" } else { "vertex" }
    }

    fn plural(&self) -> &'static str {
        if self.ends.is_some() { "edges" } else { "vertices" }
    }

    fn label(&self, item: usize) -> String {
        let word = |vertex: u32| self.graph.label(vertex as usize).word();
        self.ends.as_ref().map_or_else(|| word(item as u32), |ends| ends[item].map(word).join(" -- "))
    }

    fn name(&self, item: usize) -> String {
        format!("{} {}", self.noun(), self.label(item))
    }
}

fn check_settings(constraints: &Constraints, complement: bool) -> Result<(), String> {
    let (count, named) = (constraints.color_count(), constraints.palette.len());
    let mut capacities = constraints.capacities.iter().flatten().chain(&constraints.capacity);
    Err(match () {
        () if count.is_some_and(|count| !(1..=Constraints::MAX_COLORS).contains(&count)) => {
            format!("the number of colors must be from 1 to {}", Constraints::MAX_COLORS)
        }
        () if named > 0 && count > Some(named) => format!("the palette has only {named} colors"),
        () if constraints.capacities.len() > count.unwrap_or(Constraints::MAX_COLORS).max(named) => {
            "there are more capacities than colors".into()
        }
        () if capacities.any(|&capacity| capacity < Value::default()) => "a capacity may not be negative".into(),
        () if count.is_none() && constraints.minimize.is_some_and(|minimize| minimize != Minimize::Colors) => {
            "to minimize the load or the conflicts, the colors must be given: add --colors or --palette".into()
        }
        () if !(1..=2).contains(&constraints.distance) => "the distance must be 1 or 2".into(),
        () if constraints.edges && constraints.distance == 2 => "edges are colored only at distance 1".into(),
        () if constraints.edges && complement => {
            "the edges of the complement are not colored: `convert --complement` writes them".into()
        }
        () => return Ok(()),
    })
}

fn closed_neighborhoods(graph: &Adjacency) -> Lists {
    Lists::from_rows(graph.order(), |vertex, members| {
        let start = members.len();
        graph.for_neighbors(vertex, |neighbor| members.push(neighbor as u32));
        members.insert(start + members[start..].partition_point(|&other| (other as usize) < vertex), vertex as u32);
    })
}
