//! Crossovers that pass on whole color classes.

use super::ColorLists;
use crate::graph::coloring;
use crate::util::Random;

/// Builds a child one class at a time, each the largest that is left of some parent's classes. A
/// parent that has just given a class rests for half as many rounds as there are parents. Vertices
/// that no class takes get a random color.
///
/// With two parents and `first` set, this is the greedy partition crossover (GPX; Galinier and Hao
/// 1999). With more, it is the adaptive multi-parent crossover (AMPaX; Lü and Hao 2010).
pub(super) fn cross(parents: &[&[u32]], colors: usize, first: Option<usize>, random: &mut Random) -> Vec<u32> {
    let mut child = inherit(parents, colors, first, random);
    child.iter_mut().filter(|color| **color == u32::MAX).for_each(|color| *color = random.below(colors) as u32);
    child
}

/// The same, but the vertices that no class takes get the color `u32::MAX`.
pub fn inherit(parents: &[&[u32]], colors: usize, first: Option<usize>, random: &mut Random) -> Vec<u32> {
    let classes: Vec<_> = parents.iter().map(|parent| coloring::classes(parent)).collect();
    let mut sizes: Vec<Vec<usize>> = classes.iter().map(|classes| classes.iter().map(Vec::len).collect()).collect();
    let mut rests_until: Vec<usize> =
        (0..parents.len()).map(|parent| usize::from(first.is_some_and(|first| first != parent))).collect();
    let mut child = vec![u32::MAX; parents[0].len()];
    let mut ties = Vec::new();
    for color in 0..colors {
        let rested = (0..parents.len()).filter(|&parent| rests_until[parent] <= color);
        let largest = rested.clone().filter_map(|parent| sizes[parent].iter().copied().max()).max();
        ties.clear();
        for parent in rested {
            ties.extend(
                (0..sizes[parent].len())
                    .filter(|&class| Some(sizes[parent][class]) == largest)
                    .map(|class| (parent, class)),
            );
        }
        let (giver, class) = random.pick(&ties);
        rests_until[giver] = color + 1 + parents.len() / 2;
        for vertex in classes[giver][class].iter().map(|&vertex| vertex as usize) {
            if child[vertex] == u32::MAX {
                child[vertex] = color as u32;
                sizes.iter_mut().zip(parents).for_each(|(sizes, parent)| sizes[parent[vertex] as usize] -= 1);
            }
        }
    }
    child
}

/// The same for two parents whose colors mean something. Each class gets the free color that suits most of its
/// vertices, by their lists and then by their colors in the parents. A vertex may be left with one that is not on its list.
pub(super) fn inherit_within(lists: &ColorLists, parents: [&[u32]; 2], first: usize, random: &mut Random) -> Vec<u32> {
    /// A vertex that would lose its class counts as much as this many that keep a parent's color.
    const LOSS: i64 = 4;
    let (colors, mut child) = (lists.colors(), inherit(&parents, lists.colors(), Some(first), random));
    let mut classes = vec![Vec::new(); colors];
    (0..child.len())
        .for_each(|vertex| classes.get_mut(child[vertex] as usize).into_iter().for_each(|class| class.push(vertex)));
    let (mut free, mut fits): (Vec<usize>, _) = ((0..colors).collect(), vec![0; colors]);
    for class in classes {
        fits.fill(0);
        for &vertex in &class {
            parents.iter().for_each(|parent| fits[parent[vertex] as usize] += 1);
            lists.forbidden(vertex).for_each(|color| fits[color] -= LOSS);
        }
        let place = (0..free.len()).max_by_key(|&place| fits[free[place]]).expect("there is a color for each class");
        let color = free.swap_remove(place) as u32;
        class.into_iter().for_each(|vertex| child[vertex] = color);
    }
    child
}

pub fn work(parents: usize, vertices: usize, colors: usize) -> usize {
    parents * (10 * vertices + colors * colors)
}
