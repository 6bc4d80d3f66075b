//! Markup, kept apart from text by its type: text gets into a page only through [`Html::text`].

use std::fmt::Display;

/// The policy would stop a script or a request even if one got in.
const HEAD: &str = r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<meta name="viewport" content="width=device-width, initial-scale=1">
"#;

/// The first seven stay apart for the color-blind.
const PALETTE: [u32; 14] = [
    0x0072b2, 0xe69f00, 0x009e73, 0xcc79a7, 0x56b4e9, 0xd55e00, 0x5b3f9e, 0x8c6d31, 0xb5c43b, 0x882255, 0x44d0c0,
    0x33475b, 0xff9da7, 0x116611,
];

/// The most improvements and classes that a page lists.
pub(super) const MOST_ROWS: usize = 1000;
/// A table with more rows scrolls up and down inside its section.
const MOST_UNSCROLLED_ROWS: usize = 30;
/// A table with more columns needs the whole width of a page.
const MOST_NARROW_COLUMNS: usize = 6;
/// A longer word may be broken in a table.
const LONGEST_WORD: usize = 16;

pub(super) fn color(hue: usize) -> u32 {
    PALETTE[hue % PALETTE.len()]
}

#[derive(Clone, Default)]
pub(super) struct Html(String);

impl Html {
    pub fn text(text: impl Display) -> Self {
        Self(quick_xml::escape::escape(text.to_string().replace(char::is_control, "\u{fffd}")).into_owned())
    }

    /// For what a drawing library has made.
    pub fn drawing(svg: String) -> Self {
        Self(svg)
    }

    pub fn within(self, tag: &'static str) -> Self {
        self.with(tag, &[])
    }

    pub fn with(self, tag: &'static str, attributes: &[(&'static str, &str)]) -> Self {
        let attributes: String =
            attributes.iter().map(|(name, text)| format!(r#" {name}="{}""#, Self::text(text).0)).collect();
        Self(if tag == "img" { format!("<img{attributes}>") } else { format!("<{tag}{attributes}>{}</{tag}>", self.0) })
    }

    pub fn page(title: &str, subtitle: &str, body: Self) -> String {
        let heading = Self::text(title).within("h1") + Self::note(subtitle);
        let (title, style) = (Self::text(title).within("title").0, include_str!("page.css"));
        format!("{HEAD}{title}\n<style>\n{style}</style>\n{}\n</html>\n", (heading + body).within("main").0)
    }

    pub fn section(heading: impl Display, content: Self) -> Self {
        (Self::text(heading).within("h2") + content).within("section")
    }

    /// The sections that have content, side by side where there is room.
    pub fn grid<H: Display>(sections: impl IntoIterator<Item = (H, Option<Self>)>) -> Self {
        let sections = sections.into_iter().filter_map(|(heading, content)| Some(Self::section(heading, content?)));
        sections.collect::<Self>().with("div", &[("class", "grid")])
    }

    /// The main figures, each under its name.
    pub fn tiles<'a>(figures: impl IntoIterator<Item = (&'a str, String)>) -> Self {
        let tile = |(name, figure)| (Self::text(name).within("dt") + Self::text(figure).within("dd")).within("div");
        figures.into_iter().map(tile).collect::<Self>().within("dl")
    }

    pub fn note(text: impl Display) -> Self {
        Self::text(text).with("p", &[("class", "note")])
    }

    /// A name after a dot of its color.
    pub fn key(name: impl Display, color: u32) -> Self {
        (Self::default().with("i", &[("style", &format!("background:#{color:06x}"))]) + Self::text(name))
            .with("span", &[("class", "key")])
    }

    pub fn legend(keys: impl IntoIterator<Item = Self>) -> Self {
        keys.into_iter().collect::<Self>().with("p", &[("class", "legend")])
    }

    /// The first `names` columns hold text, and the others figures. Where the columns have no room side by side, the
    /// style sheet writes each row as a paragraph, with each figure after its heading.
    pub fn table<const N: usize>(headings: [&str; N], names: usize, rows: impl IntoIterator<Item = [Self; N]>) -> Self {
        let row = |cells: [Self; N], tag| {
            let cell = |(column, cell): (usize, Self)| {
                let role = if column < names { ("class", "name") } else { ("data-heading", headings[column]) };
                let is_long = cell.longest_word() > LONGEST_WORD;
                (if is_long { cell.with("span", &[("class", "long")]) } else { cell }).with(tag, &[role])
            };
            cells.into_iter().enumerate().map(cell).collect::<Self>().within("tr")
        };
        let body: Vec<Self> = rows.into_iter().map(|cells| row(cells, "td")).collect();
        let scroll = if body.len() > MOST_UNSCROLLED_ROWS { " scroll" } else { "" };
        let class = format!("table{scroll}{}", if N > MOST_NARROW_COLUMNS { " wide" } else { "" });
        let table = row(headings.map(Self::text), "th").within("thead") + Self::from_iter(body).within("tbody");
        table.within("table").with("div", &[("class", &class), ("tabindex", "0")])
    }

    /// The characters of the longest word outside the tags.
    fn longest_word(&self) -> usize {
        let texts = self.0.split('<').filter_map(|part| part.rsplit('>').next());
        texts.flat_map(|text| text.split(' ')).map(|word| word.chars().count()).max().unwrap_or(0)
    }
}

impl std::ops::Add for Html {
    type Output = Self;

    fn add(self, more: Self) -> Self {
        Self(self.0 + &more.0)
    }
}

impl FromIterator<Html> for Html {
    fn from_iter<T: IntoIterator<Item = Self>>(parts: T) -> Self {
        Self(parts.into_iter().map(|part| part.0).collect())
    }
}
