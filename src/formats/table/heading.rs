//! What the headings of a table say. They are compared in lower case, and without blanks and punctuation.

use super::Row;
use crate::formats::text;

/// The usual names for the two ends of an edge. `IID` and `SNP` are those of PLINK, and `ID` those of KING.
const ENDS: [[&str; 2]; 20] = [
    ["source", "target"],
    ["source", "destination"],
    ["from", "to"],
    ["src", "dst"],
    ["src", "dest"],
    ["src", "tgt"],
    ["start", "end"],
    ["startid", "endid"],
    ["sourceid", "targetid"],
    ["fromid", "toid"],
    ["fromnode", "tonode"],
    ["fromnodeid", "tonodeid"],
    ["node1", "node2"],
    ["vertex1", "vertex2"],
    ["iid1", "iid2"],
    ["id1", "id2"],
    ["nodea", "nodeb"],
    ["snpa", "snpb"],
    ["home", "away"],
    ["hometeam", "awayteam"],
];
/// What sets apart two headings that are otherwise the same, as in `exam_a` and `exam_b`.
const SIDES: [[&str; 2]; 14] = [
    ["1", "2"],
    ["0", "1"],
    ["a", "b"],
    ["i", "j"],
    ["x", "y"],
    ["", "1"],
    ["", "2"],
    ["src", "nbr"],
    ["src", "dst"],
    ["source", "target"],
    ["from", "to"],
    ["left", "right"],
    ["first", "second"],
    ["origin", "destination"],
];
const NEIGHBORS: &str = "neighbor neighbour nbr adjacent border";
const LABELS: &str = "id ids label labels name names vertex vertices node nodes item items element set nodeid vertexid";
const WEIGHTS: &str = "weight price profit value amount revenue score cost utility distance dist length count";
/// The columns that are searched for a pair of headings.
const SEARCHED: usize = 64;

pub(crate) fn key(heading: &[u8]) -> String {
    text::decoded(heading).chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

pub(crate) fn is_alike(a: &[u8], b: &[u8]) -> bool {
    key(a) == key(b)
}

/// Whether a heading is one of these words, which blanks separate.
pub(crate) fn is_among(heading: &[u8], words: &str) -> bool {
    let key = key(heading);
    words.split(' ').any(|word| word == key)
}

/// The words of a heading such as `sample_id`, `Price (EUR)` or `SampleID`, in lower case.
fn words(heading: &[u8]) -> Vec<String> {
    let (mut spaced, mut is_lower) = (String::new(), false);
    for letter in text::decoded(heading).chars() {
        spaced.extend((is_lower && letter.is_uppercase()).then_some(' '));
        spaced.push(if letter.is_alphanumeric() { letter } else { ' ' });
        is_lower = letter.is_lowercase();
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}

/// Whether one of a heading's words is one of these, which blanks separate.
pub(crate) fn mentions(heading: &[u8], wanted: &str) -> bool {
    words(heading).iter().any(|word| wanted.split(' ').any(|wanted| wanted == word))
}

pub(crate) fn names_labels(heading: &[u8]) -> bool {
    is_among(heading, LABELS)
}

/// Whether a heading is that of numbers which identify something, and measure nothing.
pub(crate) fn names_ids(heading: &[u8]) -> bool {
    let is_id =
        |word: &String| ["id", "ids", "fid", "iid", "objectid", "no", "nr", "key", "code"].contains(&word.as_str());
    names_labels(heading) || words(heading).last().is_some_and(is_id)
}

pub(crate) fn names_weights(heading: &[u8]) -> bool {
    mentions(heading, WEIGHTS) || is_among(heading, "w wt weights")
}

pub(crate) fn names_neighbors(heading: &[u8]) -> bool {
    let key = key(heading);
    NEIGHBORS.split(' ').any(|word| key.starts_with(word))
}

/// Whether a heading is that of the row numbers which pandas and R write.
pub(crate) fn names_an_index(heading: &[u8]) -> bool {
    is_among(heading, " unnamed0 unnamed01 index")
}

pub(crate) fn position(header: &Row, name: &str) -> Option<usize> {
    let (exact, wanted) = (header.fields().position(|heading| text::decoded(heading) == name), key(name.as_bytes()));
    exact.or_else(|| header.fields().position(|heading| !wanted.is_empty() && key(heading) == wanted))
}

fn keys(row: &Row) -> Vec<String> {
    row.fields().take(SEARCHED).map(key).collect()
}

/// The columns of an edge's ends, if the row has a usual pair of names for them.
pub(crate) fn ends(row: &Row) -> Option<[usize; 2]> {
    let keys = keys(row);
    let place = |name: &str| keys.iter().position(|key| key == name);
    ENDS.iter().find_map(|[first, second]| Some([place(first)?, place(second)?]))
}

/// The pairs of columns whose headings name one kind of thing twice, each with what the two have in common.
pub(crate) fn twins(row: &Row) -> Vec<([usize; 2], String)> {
    let keys = keys(row);
    let stem = |a: &str, b: &str| {
        let mut sides = SIDES.into_iter().chain(NEIGHBORS.split(' ').map(|word| ["", word]));
        sides.find_map(|[first, second]| {
            let before = a.strip_prefix(first).filter(|&stem| Some(stem) == b.strip_prefix(second));
            let after = a.strip_suffix(first).filter(|&stem| Some(stem) == b.strip_suffix(second));
            before.or(after).filter(|stem| stem.contains(char::is_alphabetic)).map(str::to_owned)
        })
    };
    let pairs = (0..keys.len()).flat_map(|a| (a + 1..keys.len()).map(move |b| [a, b]));
    pairs.filter_map(|[a, b]| Some(([a, b], stem(&keys[a], &keys[b])?))).collect()
}

/// The first run of columns whose headings count up, as in `exam1,exam2,exam3`. Empty if there is none.
pub(crate) fn series(row: &Row) -> Vec<usize> {
    let keys: Vec<String> = row.fields().map(key).collect();
    let from = |start: usize| {
        let stem = keys[start].trim_end_matches(|letter: char| letter.is_ascii_digit());
        let number = |key: &String| {
            key.strip_prefix(stem).and_then(|rest| if rest.is_empty() { Some(0) } else { rest.parse().ok() })
        };
        let first: usize = number(&keys[start]).filter(|&first| first <= 1 && !stem.is_empty())?;
        let length = keys[start..].iter().zip(first..).take_while(|&(key, count)| number(key) == Some(count)).count();
        (length > 1).then(|| (start..start + length).collect())
    };
    (0..keys.len()).find_map(from).unwrap_or_default()
}
