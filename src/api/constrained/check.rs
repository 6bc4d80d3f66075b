//! Checks a coloring against the input and its constraints. It does not use the graph that the team searches.

use std::collections::BTreeMap;

use super::ConstrainedInput;
use crate::{Conflict, Minimize, Solution, Value};

impl ConstrainedInput<'_> {
    /// Whether it keeps to the number of colors.
    pub fn check_colors(&self, solution: &Solution) -> Result<(), String> {
        let (Solution::Classes(classes), Some(colors)) = (solution, self.constraints.color_count()) else {
            return Ok(());
        };
        match classes.iter().enumerate().skip(colors).find_map(|(color, class)| Some((color, *class.first()?))) {
            Some((color, item)) if item < self.items => Err(format!(
                "{} has color {}, and there are only {colors}",
                self.name(item),
                color + self.constraints.first_color
            )),
            _ => Ok(()),
        }
    }

    /// Checks all else, and returns the value and the conflicts.
    pub fn check(&self, solution: &Solution) -> Result<(Value, Vec<Conflict>), String> {
        let Solution::Classes(classes) = solution else {
            return Err("this is a set of vertices, not a coloring".into());
        };
        let (colors, color_name) = (self.colors_of_items(classes)?, |color| self.constraints.color_name(color));
        if let Some((&item, _)) = self.lists.iter().find(|&(&item, list)| !list.allows(colors[item])) {
            return Err(format!("{} may not have color {}", self.name(item), color_name(colors[item])));
        }
        let loads: Vec<u64> =
            classes.iter().map(|class| class.iter().map(|&item| self.sizes.units[item]).sum()).collect();
        if let Some(color) = (0..loads.len()).find(|&color| loads[color] > self.capacity(color)) {
            let (load, capacity) = (self.sizes.value(loads[color]), self.given_capacity(color).unwrap_or_default());
            return Err(format!("color {} has a load of {load}, and a capacity of {capacity}", color_name(color)));
        }
        let mut shared = BTreeMap::<_, i128>::new();
        self.for_conflicts(&colors, |a, b, weight| {
            *shared.entry((a.min(b), a.max(b))).or_default() += i128::from(weight);
            self.minimize == Minimize::Conflicts
        });
        let value = match (self.minimize, shared.keys().next()) {
            (Minimize::Conflicts, _) => self.conflict_value(shared.values().sum()),
            (_, Some(&(a, b))) => {
                let (items, color) = (self.plural(), color_name(colors[a]));
                return Err(format!(
                    "{items} {} and {} must differ, and both have color {color}",
                    self.label(a),
                    self.label(b)
                ));
            }
            (Minimize::Load, None) => self.sizes.value(loads.into_iter().max().unwrap_or(0)),
            (Minimize::Colors, None) => Value::whole(classes.iter().filter(|class| !class.is_empty()).count() as i128),
        };
        let conflict = |(items, units): ((usize, usize), _)| Conflict {
            items,
            color: colors[items.0],
            weight: self.conflict_value(units),
        };
        Ok((value, shared.into_iter().map(conflict).collect()))
    }

    fn conflict_value(&self, units: i128) -> Value {
        self.weighted.as_ref().map_or(Value::whole(units), |(_, weights)| weights.value(units))
    }

    fn colors_of_items(&self, classes: &[Vec<usize>]) -> Result<Vec<usize>, String> {
        let mut colors = vec![None; self.items];
        for (color, &item) in
            classes.iter().enumerate().flat_map(|(color, class)| class.iter().map(move |item| (color, item)))
        {
            let known =
                colors.get_mut(item).ok_or_else(|| format!("{} number {item} is not in the input", self.noun()))?;
            if known.replace(color).is_some() {
                return Err(format!("{} is listed twice", self.name(item)));
            }
        }
        (0..self.items).map(|item| colors[item].ok_or_else(|| format!("{} has no color", self.name(item)))).collect()
    }

    /// Visits two items of one color for each group or edge that they share, with its weight, while `visit` says so.
    fn for_conflicts(&self, colors: &[usize], mut visit: impl FnMut(usize, usize, u64) -> bool) {
        let mut goes_on = true;
        let mut meet = |a: usize, b: usize, weight| {
            goes_on = goes_on && (colors[a] != colors[b] || visit(a, b, weight));
            goes_on
        };
        if let Some(groups) = &self.groups {
            let mut members = Vec::new();
            for group in 0..groups.order() {
                members.clear();
                members.extend(groups.of(group).iter().map(|&member| (colors[member as usize], member as usize)));
                members.sort_unstable();
                for class in members.chunk_by(|a, b| a.0 == b.0) {
                    if !(1..class.len())
                        .all(|later| class[..later].iter().all(|earlier| meet(earlier.1, class[later].1, 1)))
                    {
                        return;
                    }
                }
            }
        } else if let Some((ends, weights)) = &self.weighted {
            ends.iter().zip(&weights.units).for_each(|(&[a, b], &weight)| _ = meet(a as usize, b as usize, weight));
        } else {
            self.adjacency.for_edges(|a, b| _ = meet(a, b, 1));
        }
    }
}
