//! The set packing files of Delorme, Gandibleux and Rodriguez: the numbers of constraints and of sets, each set's
//! weight, and for each constraint a count and that many sets, of which at most one may be chosen.

use std::collections::HashSet;

use super::set_list::Content;
use super::source::Source;
use super::text::{self, quoted};
use super::weight_list;
use crate::Error;
use crate::graph::{Builder, Labels};

/// Lines of numbers can also be a set on each line. They are constraints if they add up as such, or if they begin
/// to: a file that is cut short must get its error.
pub(super) fn fit(source: &Source<'_>) -> bool {
    const CONVINCING: u64 = 3;
    let lines = source.head_lines().filter(|line| text::is_data(line));
    let words = lines.clone().flat_map(text::words);
    let mut numbers = words.clone().map(text::whole);
    let (Some(Some(constraints)), Some(Some(sets))) = (numbers.next(), numbers.next()) else { return false };
    let mut numbers = numbers.skip(sets.try_into().unwrap_or(usize::MAX));
    let mut is_sound = || {
        let count = numbers.next().flatten();
        count.is_some_and(|count| {
            (0..count).all(|_| numbers.next().flatten().is_some_and(|set| (1..=sets).contains(&set)))
        })
    };
    let sound = (0..constraints).take_while(|_| is_sound()).count() as u64;

    let has_header = lines.clone().next().is_some_and(|line| text::words(line).count() == 2);
    let weights: Vec<&[u8]> = lines.clone().nth(1).into_iter().flat_map(text::words).collect();
    let is_aligned = weights.len() as u64 == sets;
    let adds_up = sound == constraints && numbers.next().is_none() && (constraints > 0 || is_aligned);
    // No set lists an item twice, as a line of weights does.
    let repeats = weights.iter().collect::<HashSet<_>>().len() < weights.len();
    let begins_to = repeats || source.extension() == "dat" || is_aligned && sound >= CONVINCING;
    words.clone().all(|word| text::real(word).is_some())
        && (has_header && (adds_up || begins_to) || adds_up && (sound >= CONVINCING || lines.count() == 1))
}

pub(super) fn read(source: &mut Source<'_>) -> Result<Content, Error> {
    let (mut header, mut weights, mut pairs) = (Vec::new(), Vec::new(), Vec::new());
    // The constraints that have begun, and the sets that the last one has yet to list.
    let (mut begun, mut left) = (0, 0);
    while source.advance()? {
        for word in source.words().filter(|_| text::is_data(source.line())) {
            let count = |what: &str| source.count(Some(word), what);
            match *header.as_slice() {
                [] => header.push(count("the number of constraints")?),
                [_] => header.push(count("the number of sets")?),
                [_, sets, ..] if weights.len() < sets => {
                    weights.push(Some(weight_list::parse(word).map_err(|cause| source.error(cause))?));
                }
                [_, sets, ..] if left > 0 => {
                    let set = count("a set")?;
                    if !(1..=sets).contains(&set) {
                        return Err(source.error(format!("set {set} is out of range: the header declares 1 to {sets}")));
                    }
                    pairs.push([set as u32 - 1, begun as u32 - 1]);
                    left -= 1;
                }
                [constraints, ..] if begun < constraints => (begun, left) = (begun + 1, count("a constraint's count")?),
                _ => return Err(source.error(format!("{} follows the last of {begun} constraints", quoted(word)))),
            }
        }
        Builder::admit_listed(pairs.len().max(weights.len()).max(begun)).map_err(|cause| source.error(cause))?;
    }
    if header != [begun, weights.len()] || left > 0 {
        let (weights, whole) = (weights.len(), begun - usize::from(left > 0));
        let cure = "if it has a set on each line, give --input-format sets";
        return Err(
            source.refusal(format!("the file is cut short after {weights} weights and {whole} constraints; {cure}"))
        );
    }
    Ok(Content { labels: None, items: Labels::Counted { first: 1, count: begun }, pairs, weights })
}
