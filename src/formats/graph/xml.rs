//! What GraphML and GEXF share: the walk through an XML file, and the declarations of the nodes' attributes.

use std::borrow::Cow;
use std::collections::HashMap;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::node_list::{DEEPEST, NodeList, too_deep};
use crate::formats::encoding::without_entities;
use crate::formats::limits::LONGEST_LINE;
use crate::formats::source::Source;
use crate::formats::text::quoted;
use crate::{Error, Graph};

/// Builds graphs from the elements of one format.
pub(super) trait Handler {
    /// What an open element is to the graph.
    type Role;
    /// The name of the outermost element.
    const ROOT: &'static str;

    fn open(&mut self, parent: Option<&Self::Role>, element: &Element<'_>) -> Result<Self::Role, String>;

    /// Whether [`close`](Self::close) needs the element's text.
    fn takes_text(role: &Self::Role) -> bool;

    fn close(&mut self, role: Self::Role, text: &str, line: u64);
}

pub(super) struct Element<'e> {
    start: BytesStart<'e>,
    pub line: u64,
}

impl Element<'_> {
    /// The name, without the prefix of a namespace.
    pub fn name(&self) -> &str {
        self.start.local_name().into_inner()
    }

    pub fn get(&self, attribute: &str) -> Result<Option<Cow<'_, str>>, String> {
        let damaged = |cause: String| format!("the attribute `{attribute}` is damaged: {}", quoted(cause));
        let found = self.start.try_get_attribute(attribute).map_err(|cause| damaged(cause.to_string()))?;
        let value = found.map(|found| found.normalized_value(XmlVersion::Implicit1_0));
        value.transpose().map_err(|cause| damaged(cause.to_string()))
    }

    pub fn has_any(&self, attributes: &[&str]) -> bool {
        self.start
            .attributes()
            .with_checks(false)
            .map_while(Result::ok)
            .any(|found| attributes.contains(&found.key.into_inner()))
    }

    pub fn required(&self, attribute: &str) -> Result<Cow<'_, str>, String> {
        self.get(attribute)?.ok_or_else(|| format!("the `{}` element has no `{attribute}`", self.name()))
    }
}

/// Whether a file's first element has this name.
pub(super) fn has_root(head: &[u8], root: &str) -> bool {
    let text = String::from_utf8_lossy(head);
    let mut reader = Reader::from_str(&text);
    loop {
        match reader.read_event() {
            Ok(Event::Start(start) | Event::Empty(start)) => return start.local_name().into_inner() == root,
            Ok(Event::Eof) | Err(_) => return false,
            Ok(_) => {}
        }
    }
}

struct Walk<'h, H: Handler> {
    handler: &'h mut H,
    /// The elements that are open, the outermost first.
    open: Vec<H::Role>,
    text: String,
    has_root: bool,
}

pub(super) fn read(source: &mut Source<'_>, handler: &mut impl Handler) -> Result<(), Error> {
    source.decode_xml();
    let (mut reader, mut buffer) = (Reader::from_reader(source), Vec::new());
    let mut walk = Walk { handler, open: Vec::new(), text: String::new(), has_root: false };
    reader.config_mut().expand_empty_elements = true;
    loop {
        buffer.clear();
        reader.get_mut().mark();
        let handled = match reader.read_event_into(&mut buffer) {
            Ok(Event::Start(start)) => walk.open(&Element { start, line: reader.get_ref().line_number() }),
            Ok(Event::End(_)) => walk.close(reader.get_ref().line_number()),
            Ok(Event::Text(text)) => walk.add_text(|| text.xml10_content()),
            Ok(Event::CData(text)) => walk.add_text(|| text.xml10_content()),
            Ok(Event::GeneralRef(name)) => walk.add_text(|| without_entities(&format!("&{};", &*name)).into()),
            Ok(Event::Eof) if walk.open.is_empty() => return Ok(()),
            Ok(Event::Eof) => Err("the file is cut short: it ends inside an element".into()),
            Ok(_) => Ok(()),
            Err(quick_xml::Error::Io(cause)) => {
                return Err(reader.get_ref().unreadable(std::io::Error::new(cause.kind(), cause.to_string())));
            }
            Err(cause) => Err(format!(
                "the XML is damaged or cut short: {}",
                cause.to_string().escape_debug().take(200).collect::<String>()
            )),
        };
        handled.map_err(|cause| reader.get_ref().error(cause))?;
    }
}

impl<H: Handler> Walk<'_, H> {
    fn open(&mut self, element: &Element<'_>) -> Result<(), String> {
        if self.open.len() == DEEPEST {
            return Err(too_deep());
        }
        if !self.has_root && element.name() != H::ROOT {
            let found = quoted(element.name());
            return Err(format!("this is XML, but it starts with the element {found}, and not with `{}`", H::ROOT));
        }
        let role = self.handler.open(self.open.last(), element)?;
        self.open.push(role);
        self.has_root = true;
        self.text.clear();
        Ok(())
    }

    fn add_text<'t>(&mut self, text: impl FnOnce() -> Cow<'t, str>) -> Result<(), String> {
        if self.open.last().is_some_and(H::takes_text) && self.text.len() < LONGEST_LINE {
            self.text.push_str(&text());
        }
        Ok(())
    }

    fn close(&mut self, line: u64) -> Result<(), String> {
        let role = self.open.pop().ok_or("an element is closed that is not open")?;
        self.handler.close(role, &self.text, line);
        Ok(())
    }
}

pub(super) fn finish(graphs: Vec<NodeList>, source: &Source<'_>) -> Result<Vec<Graph>, Error> {
    if graphs.is_empty() {
        return Err(source.refusal("the file has no `graph` element"));
    }
    graphs.into_iter().map(|list| list.finish(source)).collect()
}

/// The attributes that a file declares for its nodes.
#[derive(Default)]
pub(super) struct Attributes {
    /// The name for each id.
    names: HashMap<String, String>,
    /// Names, each with the value of a node that gives none, and the line of that value.
    defaults: Vec<(String, String, u64)>,
}

impl Attributes {
    pub fn declare(&mut self, id: &str, name: &str) {
        self.names.insert(id.to_owned(), name.to_owned());
    }

    pub fn name_of(&self, id: &str) -> Option<&str> {
        self.names.get(id).map(String::as_str)
    }

    pub fn set_default(&mut self, name: String, value: &str, line: u64) {
        self.defaults.push((name, value.to_owned(), line));
    }

    /// Adds the node of a `node` element, with the default values.
    pub fn add_node(&self, list: &mut NodeList, element: &Element<'_>) -> Result<u32, String> {
        let node = list.add_node(&element.required("id")?)?;
        self.defaults.iter().for_each(|(name, value, line)| list.set(node, name, value, *line));
        Ok(node)
    }
}
