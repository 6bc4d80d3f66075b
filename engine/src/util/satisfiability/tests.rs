use super::*;
use crate::util::{Random, Resumable};

/// A clause is its variables, each with the value that satisfies it.
fn solve(variables: usize, clauses: Vec<Vec<(u32, bool)>>) -> bool {
    let mut search = Resumable::new(async move |meter| {
        let mut formula = Formula::new(&vec![false; variables], meter.clone());
        let literal = |&(at, value): &(u32, bool)| if value { Literal::of(at) } else { !Literal::of(at) };
        clauses.iter().for_each(|clause| formula.add(clause.iter().map(literal)));
        let Outcome::Satisfied(values) = formula.solve(u64::MAX).await else { return false };
        let mut walk =
            Walk::new(variables, clauses.iter().map(|clause| clause.iter().map(literal).collect()).collect());
        let walked = walk.search(&meter, u64::MAX, &mut Random::new(3, 0)).await.unwrap();
        assert!(clauses.iter().all(|clause| clause.iter().any(|&(at, value)| walked[at as usize] == value)));
        assert!(clauses.iter().all(|clause| clause.iter().any(|&(at, value)| values[at as usize] == value)));
        true
    });
    std::iter::repeat_with(|| search.resume(1000).1).flatten().next().unwrap()
}

fn random_clause(variables: usize, length: usize, random: &mut Random) -> Vec<(u32, bool)> {
    let mut all = Vec::from_iter(0..variables as u32);
    random.shuffle(&mut all);
    all[..length].iter().map(|&at| (at, random.chance(0.5))).collect()
}

#[test]
fn small_formulas_agree_with_their_truth_tables() {
    let (mut random, mut counts) = (Random::new(1, 0), [0; 2]);
    for _ in 0..2000 {
        let lengths =
            Vec::from_iter((0..20 + random.below(30)).map(|_| random.pick(&[1, 2, 2, 3, 3, 3, 3, 3, 3, 4, 4, 5])));
        let clauses = Vec::from_iter(lengths.into_iter().map(|length| random_clause(10, length, &mut random)));
        let holds =
            |row: u32, clause: &Vec<(u32, bool)>| clause.iter().any(|&(at, value)| (row >> at & 1 == 1) == value);
        let expected = (0..1 << 10).any(|row| clauses.iter().all(|clause| holds(row, clause)));
        assert_eq!(solve(10, clauses), expected);
        counts[usize::from(expected)] += 1;
    }
    assert!(counts.iter().all(|&count| count > 300), "{counts:?}");
}

#[test]
fn a_planted_formula_is_satisfied_and_eight_pigeons_do_not_fit_seven_holes() {
    let mut random = Random::new(2, 0);
    for _ in 0..4 {
        let is_planted = |clause: &Vec<(u32, bool)>| clause.iter().any(|&(at, value)| value == (at % 2 == 0));
        let clauses = std::iter::repeat_with(|| random_clause(200, 3, &mut random)).filter(is_planted).take(880);
        assert!(solve(200, clauses.collect()));
    }
    let mut clauses: Vec<_> = (0..8).map(|pigeon| (0..7).map(|hole| (7 * pigeon + hole, true)).collect()).collect();
    clauses.extend((0..56).flat_map(|a| (a + 7..56).step_by(7).map(move |b| vec![(a, false), (b, false)])));
    assert!(!solve(56, clauses));
}
