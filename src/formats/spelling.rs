//! Labels that are one name, spelled in two ways: in another Unicode form, with other blanks, or as `5` and `5.0`.
//!
//! Labels change only where two such spellings meet. Elsewhere they stay as the file has them, since their order
//! decides the fingerprint, and stored solutions hold them.

use std::borrow::Cow;
use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use super::text::quoted;
use crate::graph::{Labels, Namer, plain_number};

/// `5` for `5.0`, as pandas writes the whole numbers of a column that has gaps. Anything else stays.
pub(super) fn without_zero_fraction(label: &[u8]) -> &[u8] {
    let is_whole = |digits: &&[u8]| plain_number(digits.strip_prefix(b"-").unwrap_or(digits)).is_some();
    label.strip_suffix(b".0").filter(is_whole).unwrap_or(label)
}

/// The one spelling that stands for all those of a name.
pub(super) fn normal(label: &str) -> Cow<'_, str> {
    let is_plain = |byte: u8| byte.is_ascii_graphic() || byte == b' ';
    if label.bytes().all(is_plain) && label.trim().len() == label.len() && !label.contains("  ") {
        return label[..without_zero_fraction(label.as_bytes()).len()].into();
    }
    let visible: String =
        label.nfc().filter(|letter| !['\u{200b}', '\u{2060}', '\u{feff}', '\u{ad}'].contains(letter)).collect();
    let mut spaced = visible.split_whitespace().collect::<Vec<_>>().join(" ");
    spaced.truncate(without_zero_fraction(spaced.as_bytes()).len());
    spaced.into()
}

/// Like [`Namer::finish`], but with one vertex for all the spellings of a name. Labels that differ in letter case stay
/// apart, with a warning.
pub(super) fn finish(namer: Namer, lists: &mut [&mut [u32]], warnings: &mut Vec<String>) -> Labels {
    let mut labels = namer.finish(lists);
    if let Labels::Texts(texts) = &labels
        && let Some([a, b]) = two_alike(texts, normal)
    {
        let shown =
            |label: &str| quoted(if label.is_ascii() { label.to_owned() } else { label.escape_default().to_string() });
        warnings.push(format!("took {} and {} for one label, and likewise any other such pair", shown(a), shown(b)));
        let mut namer = Namer::default();
        let mut vertices: Vec<u32> = texts.iter().map(|text| namer.ticket(&normal(text))).collect();
        labels = namer.finish(&mut [&mut vertices]);
        lists.iter_mut().flat_map(|list| list.iter_mut()).for_each(|vertex| *vertex = vertices[*vertex as usize]);
    }
    warnings.extend(case_warning(&labels));
    labels
}

pub(super) fn case_warning(labels: &Labels) -> Option<String> {
    let Labels::Texts(texts) = labels else { return None };
    let [a, b] = two_alike(texts, lower_case)?;
    Some(format!("{} and {} differ only in letter case, and were kept apart", quoted(a), quoted(b)))
}

fn lower_case(label: &str) -> Cow<'_, str> {
    if label.contains(char::is_uppercase) { label.to_lowercase().into() } else { label.into() }
}

/// Two of these ascending labels that have the same key. A key is its own key.
fn two_alike(texts: &[String], key: fn(&str) -> Cow<'_, str>) -> Option<[&str; 2]> {
    let mut changed = HashMap::new();
    texts.iter().find_map(|text| {
        let key = Some(key(text)).filter(|key| key != text)?;
        let unchanged =
            texts.binary_search_by(|other| other.as_str().cmp(&key)).ok().map(|place| texts[place].as_str());
        unchanged.or_else(|| changed.insert(key, text.as_str())).map(|other| [other, text.as_str()])
    })
}

/// Finds the vertices that a side file or a solution names, in any spelling.
#[cfg(feature = "cli")]
pub(super) struct LabelIndex<'a> {
    labels: &'a Labels,
    /// The vertices whose label is not in its normal spelling, by that spelling.
    respelled: std::cell::OnceCell<HashMap<Cow<'a, str>, usize>>,
}

#[cfg(feature = "cli")]
impl<'a> LabelIndex<'a> {
    pub fn new(labels: &'a Labels) -> Self {
        Self { labels, respelled: Default::default() }
    }

    pub fn find(&self, label: &str) -> Option<usize> {
        let exact = |label: &str| self.labels.find(&crate::Label::Text(label.to_owned()));
        let respell = || {
            let texts = if let Labels::Texts(texts) = self.labels { texts.as_slice() } else { &[] };
            texts.iter().map(|text| normal(text)).zip(0..).filter(|(key, vertex)| *key != texts[*vertex]).collect()
        };
        exact(label).or_else(|| {
            let key = normal(label);
            exact(&key).or_else(|| self.respelled.get_or_init(respell).get(key.as_ref()).copied())
        })
    }
}
