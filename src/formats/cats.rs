//! The auctions of CATS, the Combinatorial Auction Test Suite: `%` comments, the lines `goods N`, `bids M` and
//! `dummy D`, and then a line for each bid, with its number, its price, its goods and a closing `#`. The D dummy goods
//! are numbered after the real ones. Bids that exclude each other share one, so they count like any other good.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::source::Source;
use super::text::{self, quoted};
use super::weight_list::{Weight, WeightList};
use crate::graph::{Builder, Namer};
use crate::{Error, SetSystem};

const KEYWORDS: [&str; 3] = ["goods", "bids", "dummy"];

struct Bid {
    price: Weight,
    /// The namer's tickets.
    goods: Vec<u32>,
}

/// Which of the [`KEYWORDS`] a line starts with.
fn keyword(line: &[u8]) -> Option<usize> {
    let first = text::words(line).next()?;
    KEYWORDS.iter().position(|keyword| keyword.as_bytes().eq_ignore_ascii_case(first))
}

pub(super) fn starts(source: &Source<'_>) -> bool {
    let lines = source.head_lines().filter(|line| text::is_data(line)).take(KEYWORDS.len());
    let counts = lines.filter(|line| text::words(line).nth(1).and_then(text::whole).is_some());
    let keywords: Vec<usize> = counts.map_while(keyword).collect();
    keywords.contains(&0) && keywords.contains(&1)
}

/// The sets are labelled with the bids' numbers.
pub(super) fn read(source: &mut Source<'_>) -> Result<SetSystem, Error> {
    let (mut counts, mut bids, mut goods, mut listed) = ([None; 3], BTreeMap::new(), Namer::default(), 0);
    while source.advance()? {
        match (keyword(source.line()), counts) {
            _ if !text::is_data(source.line()) => {}
            (Some(place), _) if counts[place].is_some() => {
                return Err(source.error(format!("`{}` is given twice", KEYWORDS[place])));
            }
            (Some(place), _) => counts[place] = Some(source.whole(source.words().nth(1), "the count")?),
            (None, [Some(real), Some(_), dummy]) => {
                let number = source.whole(source.words().next(), "the bid's number")?;
                let bid = read_bid(source, real.saturating_add(dummy.unwrap_or(0)), &mut goods)?;
                listed += 1 + bid.goods.len();
                Builder::admit_listed(listed).map_err(|cause| source.error(cause))?;
                if bids.insert(number, bid).is_some() {
                    return Err(source.error(format!("a second bid has the number {number}")));
                }
            }
            (None, _) => return Err(source.error("the lines `goods N` and `bids M` must come before this one")),
        }
    }
    let declared = counts[1].ok_or_else(|| source.refusal("no `bids M` line: the file is not in CATS format"))?;
    let mut sets = assemble(&bids, goods, source.name()).map_err(|cause| source.refusal(cause))?;
    if (bids.len() as u64) < declared {
        let warning =
            format!("the header declares {declared} bids, but {} follow: the file may be cut short", bids.len());
        sets.overlaps.warnings.push(warning);
    }
    Ok(sets)
}

fn read_bid(source: &Source<'_>, good_count: u64, namer: &mut Namer) -> Result<Bid, Error> {
    let line = source.line();
    let end =
        memchr::memchr(b'#', line).ok_or_else(|| source.error("the bid does not end with `#`: is it cut short?"))?;
    if text::is_data(&line[end + 1..]) {
        return Err(source.error(format!("{} follows the `#` that ends the bid", quoted(line[end + 1..].trim_ascii()))));
    }
    let mut words = text::words(&line[..end]).skip(1);
    let price = Weight::read(words.next().unwrap_or_default(), source.line_number());
    let ticket = |word| match source.whole(Some(word), "a good")? {
        good if good < good_count => Ok(namer.ticket(&good.to_string())),
        good => Err(source.error(format!(
            "good {good} is out of range: the header declares {good_count} with the dummy goods, counted from 0"
        ))),
    };
    Ok(Bid { price, goods: words.map(ticket).collect::<Result<_, _>>()? })
}

fn assemble(bids: &BTreeMap<u64, Bid>, goods: Namer, file: &str) -> Result<SetSystem, String> {
    let mut numbers = Namer::default();
    let mut sets: Vec<u32> = bids.keys().map(|number| numbers.ticket(&number.to_string())).collect();
    let labels = numbers.finish(&mut [&mut sets]);
    let mut tickets: Vec<u32> = bids.values().flat_map(|bid| bid.goods.iter().copied()).collect();
    let items = goods.finish(&mut [&mut tickets]);
    let owners = bids.values().zip(&sets).flat_map(|(bid, &set)| std::iter::repeat_n(set, bid.goods.len()));
    let pairs: Vec<[u32; 2]> = owners.zip(tickets).map(Into::into).collect();
    let mut system = SetSystem::from_pairs(bids.len(), items, &pairs)?;
    system.overlaps.labels = Arc::new(labels);
    let mut prices = WeightList::default();
    bids.values().zip(sets).for_each(|(bid, set)| prices.set(set as usize, bid.price.clone()));
    system.overlaps = prices.attach(system.overlaps, file);
    Ok(system)
}
