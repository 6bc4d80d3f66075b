//! Crossovers that pass on whole color classes.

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

pub fn work(parents: usize, vertices: usize, colors: usize) -> usize {
    parents * (10 * vertices + colors * colors)
}
