//! Random problems, written in every shape of table with extra columns. Each must come back the same or be refused,
//! and with the flags that say what it is, it must come back.

use std::collections::{BTreeMap, BTreeSet};

use chromaclique::{Format, Graph, Label, Options, ReadOptions, Value};
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

type Rows = Vec<Vec<String>>;
/// Each vertex with its neighbors.
type Neighbors = BTreeMap<String, BTreeSet<String>>;

struct Writer {
    random: ChaCha8Rng,
    labels: Vec<String>,
}

fn words(line: &str) -> Vec<String> {
    line.split(',').map(String::from).collect()
}

fn options(flags: &str) -> ReadOptions {
    let mut options = ReadOptions::default();
    for (flag, value) in flags.split_whitespace().filter_map(|flag| flag.split_once(':')) {
        match flag {
            "columns" => options.columns = words(value),
            "group-by" => options.group_by = Some(value.into()),
            "split" => options.split = Some(value.into()),
            "edge-if" => options.edge_if = Some(value.into()),
            _ => options.format = Some(Format::AdjacencyList),
        }
    }
    options
}

fn neighbors(graph: &Graph) -> Neighbors {
    let (all, label) = (0..graph.vertex_count(), |vertex| graph.label(vertex).to_string());
    all.clone().map(|a| (label(a), all.clone().filter(|&b| graph.has_edge(a, b)).map(label).collect())).collect()
}

fn joined(groups: &[Vec<String>]) -> Neighbors {
    let mut graph = Neighbors::new();
    for (group, member) in groups.iter().flat_map(|group| group.iter().map(move |member| (group, member))) {
        graph.entry(member.clone()).or_default().extend(group.iter().filter(|&other| other != member).cloned());
    }
    graph
}

impl Writer {
    fn new(seed: u64) -> Self {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let name =
            |place: usize| ["Ka", "Lo", "Mi", "Nu"][place % 4].to_owned() + ["ra", "sk", "tten", "lö"][place / 4];
        let label = |place: usize| match seed % 5 {
            0 => place.to_string(),
            1 => (101 + 3 * place).to_string(),
            2 => format!("{:04}", place + 1),
            3 => name(place),
            _ => format!("{} {}son", name(place), name(15 - place)),
        };
        Self { labels: (0..random.random_range(9..=16)).map(label).collect(), random }
    }

    /// Groups of these sizes, among which every label occurs.
    fn groups(&mut self, sizes: std::ops::RangeInclusive<usize>) -> Vec<Vec<String>> {
        let mut group = |label: &String| {
            let (others, size) = (
                self.labels.iter().filter(|&other| other != label).collect::<Vec<_>>(),
                self.random.random_range(sizes.clone()),
            );
            let mut group: Vec<String> =
                others.sample(&mut self.random, size - 1).map(|&other| other.clone()).collect();
            group.push(label.clone());
            group.shuffle(&mut self.random);
            group
        };
        let mut groups: Vec<_> = self.labels.iter().chain(&self.labels).map(&mut group).collect();
        groups.shuffle(&mut self.random);
        groups
    }

    /// Puts a column of row numbers, dates or ids before the others, and weights or notes behind them, or does not.
    fn with_extras(&mut self, mut rows: Rows) -> Rows {
        let (before, behind) = (self.random.random_range(0..7), self.random.random_range(0..5));
        for (place, row) in rows.iter_mut().enumerate() {
            let number: usize = self.random.random_range(1..900);
            let first = [
                ("", place.to_string()),
                ("row_id", place.to_string()),
                ("when", format!("2024-01-0{}", number % 7 + 1)),
                ("record", format!("R{place}")),
            ];
            let last = [
                ("weight", number.to_string()),
                ("p", format!("0.{number}")),
                ("note", ["so so", "fine", "odd", "new"][number % 4].to_owned()),
            ];
            let cell = |(heading, value): &(&str, String)| if place == 0 { heading.to_string() } else { value.clone() };
            row.splice(..0, first.get(before).map(cell));
            row.extend(last.get(behind).map(cell));
        }
        rows
    }

    fn text(&mut self, rows: &Rows) -> String {
        let (delimiter, quotes_all) =
            (*[",", ";", "\t"].choose(&mut self.random).unwrap(), self.random.random_bool(0.2));
        let cell =
            |cell: &String| if quotes_all || cell.contains(delimiter) { format!("\"{cell}\"") } else { cell.clone() };
        let title = if self.random.random_bool(0.2) { "Spring term\n\n" } else { "" };
        rows.iter()
            .fold(title.to_owned(), |text, row| text + &row.iter().map(cell).collect::<Vec<_>>().join(delimiter) + "\n")
    }

    /// `flags` must give the graph. Each of the `vague` ones may be refused.
    fn check(&mut self, rows: Rows, expected: &Neighbors, flags: &str, vague: &[&str]) {
        let text = self.text(&rows);
        let read = |flags: &str| {
            options(flags)
                .graphs(text.as_bytes(), "table")
                .map(|mut graphs| neighbors(&graphs.next().unwrap().unwrap()))
        };
        assert_eq!(
            &read(flags).unwrap_or_else(|error| panic!("{error}, with {flags}:\n{text}")),
            expected,
            "{flags}:\n{text}"
        );
        for flags in vague {
            assert!(
                read(flags).is_err() || read(flags).is_ok_and(|graph| graph == *expected),
                "misread with `{flags}`:\n{text}"
            );
        }
    }
}

fn headed(header: &str, rows: impl IntoIterator<Item = Vec<String>>) -> Rows {
    [words(header)].into_iter().chain(rows).collect()
}

fn padded(first: &str, rest: impl IntoIterator<Item = String>, width: usize) -> Vec<String> {
    [first.to_owned()].into_iter().chain(rest).chain(std::iter::repeat(String::new())).take(1 + width).collect()
}

#[test]
fn a_graph_in_any_shape_comes_back_or_is_refused() {
    for seed in 0..100 {
        let mut writer = Writer::new(seed);
        let (edges, labels) = (writer.groups(2..=2), writer.labels.clone());
        let graph = joined(&edges);
        let header = ["source,target", "gene_a,gene_b", "gene,partner"][seed as usize % 3];
        let rows = writer.with_extras(headed(header, edges));
        writer.check(rows, &graph, &format!("columns:{header}"), &[""]);

        let pairs = labels.iter().flat_map(|a| labels.iter().filter(move |&b| a < b).map(move |b| (a, b)));
        let scored =
            pairs.map(|(a, b)| vec![a.clone(), b.clone(), ["no", "yes"][usize::from(graph[a].contains(b))].into()]);
        writer.check(headed("one,other,clash", scored), &graph, "edge-if:clash=yes", &[""]);

        let matrix = |[far, near]: [&str; 2]| {
            let entry = |a: &String, b: &String| {
                if a == b {
                    "0"
                } else if graph[a].contains(b) {
                    near
                } else {
                    far
                }
                .to_owned()
            };
            let rows = labels.iter().map(|a| padded(a, labels.iter().map(|b| entry(a, b)), labels.len()));
            headed(&format!(",{}", labels.join(",")), rows)
        };
        writer.check(matrix(["0", "1"]), &graph, "", &[]);
        writer.check(matrix(["0.25", "-0.9"]), &graph, "edge-if:abs(value)>0.5", &[""]);

        let lists = graph.iter().map(|(vertex, others)| padded(vertex, others.iter().cloned(), others.len()));
        writer.check(lists.collect(), &graph, "format:lists", &[""]);
        let cells =
            graph.iter().map(|(vertex, others)| vec![vertex.clone(), Vec::from_iter(others.iter().cloned()).join("|")]);
        let rows = writer.with_extras(headed("region,touches", cells));
        writer.check(rows, &graph, "columns:region,touches split:|", &["", "split:|"]);
    }
}

#[test]
fn groups_in_any_shape_come_back_or_are_refused() {
    for seed in 0..100 {
        let mut writer = Writer::new(seed);
        let (groups, labels) = (writer.groups(1..=4), writer.labels.clone());
        let (graph, named) =
            (joined(&groups), groups.iter().zip(0..).map(|(group, place)| (format!("s{place}"), group)));

        let long = named.clone().flat_map(|(name, group)| {
            group.iter().map(move |exam| vec![name.clone(), name.to_uppercase() + "x", exam.clone()])
        });
        let rows = writer.with_extras(headed("student,name,exam", long));
        writer.check(rows, &graph, "group-by:student columns:exam", &[]);

        let wide = named.clone().map(|(name, group)| padded(&name, group.clone(), 4));
        let rows = writer.with_extras(headed("student,exam1,exam2,exam3,exam4", wide));
        writer.check(rows, &graph, "group-by:student columns:exam1..exam4", &["", "group-by:student", "group-by:row"]);

        let cells = named.clone().map(|(name, group)| vec![name, group.join(";")]);
        writer.check(headed("student,exams", cells), &graph, "group-by:student split:;", &["", "group-by:student"]);
        writer.check(groups.clone(), &graph, "group-by:row", &[""]);

        let ticks = *[["0", "1"], ["", "x"], ["False", "True"]].choose(&mut writer.random).unwrap();
        let tick = |group: &Vec<String>, label| ticks[usize::from(group.contains(label))].to_owned();
        let rows = headed(
            &format!("student,{}", labels.join(",")),
            named.map(|(name, group)| padded(&name, labels.iter().map(|label| tick(group, label)), labels.len())),
        );
        let turned = (0..=labels.len()).map(|column| rows.iter().map(|row| row[column].clone()).collect()).collect();
        writer.check(rows, &graph, "group-by:row", &["", "group-by:student"]);
        writer.check(turned, &graph, "group-by:column", &[""]);
    }
}

#[test]
fn bids_in_any_shape_have_the_same_best_packing() {
    for seed in 0..30 {
        let mut writer = Writer::new(seed);
        let sets: Vec<_> =
            writer.groups(1..=3).into_iter().take(10).map(|set| (writer.random.random_range(2..90_i64), set)).collect();
        let chosen =
            |bits: usize| sets.iter().enumerate().filter(move |(place, _)| bits >> place & 1 == 1).map(|(_, set)| set);
        let is_packing = |&bits: &usize| {
            let mut seen = BTreeSet::new();
            chosen(bits).flat_map(|(_, items)| items).all(|item| seen.insert(item))
        };
        let best: i64 =
            (0..1 << 10).filter(is_packing).map(|bits| chosen(bits).map(|(price, _)| price).sum()).max().unwrap();
        let rows = |items: &dyn Fn(&Vec<String>) -> Rows| {
            let of_bid = |(place, (price, set)): (usize, &(i64, _))| {
                items(set)
                    .into_iter()
                    .map(|cells| [words(&format!("B{place},{price}")), cells].concat())
                    .collect::<Rows>()
            };
            sets.iter().enumerate().flat_map(of_bid).collect::<Rows>()
        };
        for rows in [
            headed("bid,price,items", rows(&|set| vec![vec![set.join(";")]])),
            headed("bid,price,item", rows(&|set| set.iter().map(|item| vec![item.clone()]).collect())),
            headed("bid,price,item1,item2,item3", rows(&|set| vec![padded(&set[0], set[1..].to_vec(), 2)])),
        ] {
            let text = writer.text(&rows);
            let bids =
                ReadOptions::default().sets(text.as_bytes(), "bids").unwrap_or_else(|error| panic!("{error}:\n{text}"));
            assert_eq!(
                chromaclique::set_packing(&bids, &Options::default()).unwrap().value,
                Value::from(best),
                "{text}"
            );
        }
    }
}

#[test]
fn distances_in_any_shape_come_back_or_are_refused() {
    for seed in 0..50 {
        let mut writer = Writer::new(seed);
        let points: BTreeMap<String, f64> = writer
            .labels
            .iter()
            .map(|label| (label.clone(), f64::from(writer.random.random_range(0..400)) / 4.0))
            .collect();
        let distance = |a: &String, b: &String| (points[a] - points[b]).abs();
        let pairs =
            points.keys().flat_map(|a| points.keys().filter(move |&b| a < b || seed % 2 == 0).map(move |b| (a, b)));
        let square = points.keys().map(|a| padded(a, points.keys().map(|b| distance(a, b).to_string()), points.len()));
        for rows in [
            headed("one,other,km", pairs.map(|(a, b)| vec![a.clone(), b.clone(), distance(a, b).to_string()])),
            headed(&format!("name,{}", Vec::from_iter(points.keys().cloned()).join(",")), square),
            headed("site_id,x,y,kind", points.iter().map(|(label, x)| words(&format!("{label},{x},2.5,wet")))),
        ] {
            let text = writer.text(&rows);
            let read = ReadOptions::default()
                .distances(text.as_bytes(), "table")
                .unwrap_or_else(|error| panic!("{error}:\n{text}"));
            let labels: Vec<String> = (0..read.element_count())
                .map(|element| read.label(element))
                .map(|label: Label| label.to_string())
                .collect();
            assert_eq!(labels.len(), points.len(), "{text}");
            for (a, b) in (0..labels.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
                assert_eq!(read.distance(a, b).as_f64(), distance(&labels[a], &labels[b]), "{text}");
            }
        }
    }
}
