//! The tokens of DOT, after Graphviz's description of the language.

use std::io::BufRead;

use crate::Error;
use crate::formats::source::Source;
use crate::formats::text::{decoded, quoted};

const KEYWORDS: [&str; 6] = ["strict", "graph", "digraph", "subgraph", "node", "edge"];

#[derive(PartialEq, Eq)]
pub(super) enum Token {
    /// In lower case.
    Keyword(&'static str),
    /// A word, a number, a string or HTML. `a` and `"a"` are the same.
    Id(String),
    /// `--` or `->`.
    Edge,
    /// One of `{}[]=;,:`.
    Sign(u8),
    End,
}

impl Token {
    /// What a message calls it.
    pub fn describe(&self) -> String {
        match self {
            Self::Keyword(keyword) => format!("the keyword `{keyword}`"),
            Self::Id(id) => quoted(id),
            Self::Edge => "an edge".into(),
            Self::Sign(sign) => quoted([*sign]),
            Self::End => "the end of the file, which may be cut short".into(),
        }
    }
}

pub(super) fn next(source: &mut Source<'_>) -> Result<Token, Error> {
    let (token, length) = match peek(source)? {
        [None, _] => return Ok(Token::End),
        [Some(b'-'), Some(b'-' | b'>')] => (Token::Edge, 2),
        [Some(sign), _] if b"{}[]=;,:".contains(&sign) => (Token::Sign(sign), 1),
        [Some(b'"'), _] => return strings(source),
        [Some(b'<'), _] => return html(source),
        [Some(b'-'), Some(b'0'..=b'9' | b'.')] => return word(source),
        [Some(first), _] if is_in_word(first) => return word(source),
        [Some(other), _] => return Err(source.error(needs_quotes(other))),
    };
    source.consume(length);
    Ok(token)
}

fn needs_quotes(byte: u8) -> String {
    format!("{} is out of place: an edge is `--` or `->`, and a name with such a sign needs quotes", quoted([byte]))
}

fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || !byte.is_ascii() || byte == b'_' || byte == b'.'
}

/// The next two bytes.
fn ahead(source: &mut Source<'_>) -> Result<[Option<u8>; 2], Error> {
    source.prefetch(2)?;
    Ok([0, 1].map(|place| source.head().get(place).copied()))
}

/// Passes over blanks and comments, and returns the two bytes that follow.
fn peek(source: &mut Source<'_>) -> Result<[Option<u8>; 2], Error> {
    loop {
        source.mark();
        source.scan_until(|byte| !byte.is_ascii_whitespace(), None)?;
        source.mark();
        match ahead(source)? {
            [Some(b'#'), _] | [Some(b'/'), Some(b'/')] => {
                _ = source.scan_until(|byte| b"\r\n".contains(&byte), None)?
            }
            [Some(b'/'), Some(b'*')] => {
                let mut last = 0;
                source.consume(2);
                pass_through(source, "a comment", |byte| std::mem::replace(&mut last, byte) == b'*' && byte == b'/')?;
            }
            bytes => return Ok(bytes),
        }
    }
}

/// Consumes the bytes through the first that `closes`, and returns those before it.
fn pass_through(source: &mut Source<'_>, what: &str, closes: impl FnMut(u8) -> bool) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    let closer = source.scan_until(closes, Some(&mut bytes))?;
    closer.ok_or_else(|| source.error(format!("the file is cut short: {what} does not end")))?;
    source.consume(1);
    Ok(bytes)
}

/// Graphviz reads `2a` as two ids, with a warning. Whoever writes it means one, and so it is one here.
fn word(source: &mut Source<'_>) -> Result<Token, Error> {
    let mut bytes = Vec::new();
    loop {
        bytes.push(source.head()[0]);
        source.consume(1);
        source.scan_until(|byte| !is_in_word(byte), Some(&mut bytes))?;
        let [Some(sign @ (b'-' | b'+')), Some(b'0'..=b'9' | b'.')] = ahead(source)? else { break };
        let has_exponent = matches!(*bytes, [b'-' | b'.' | b'0'..=b'9', .., b'e' | b'E']);
        if !has_exponent {
            return Err(source.error(needs_quotes(sign)));
        }
    }
    let keyword = KEYWORDS.into_iter().find(|keyword| keyword.as_bytes().eq_ignore_ascii_case(&bytes));
    Ok(keyword.map_or_else(|| Token::Id(decoded(&bytes).into()), Token::Keyword))
}

/// A string, or several that `+` joins.
fn strings(source: &mut Source<'_>) -> Result<Token, Error> {
    let mut text = string(source)?;
    while peek(source)?[0] == Some(b'+') {
        source.consume(1);
        if peek(source)?[0] != Some(b'"') {
            return Err(source.error("expected a string after `+`"));
        }
        text += &string(source)?;
    }
    Ok(Token::Id(text))
}

/// A backslash escapes a quote, and hides a line break. Any other backslash stays.
fn string(source: &mut Source<'_>) -> Result<String, Error> {
    let mut is_escaped = false;
    source.consume(1);
    let bytes = pass_through(source, "a string", |byte| {
        let closes = byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        closes
    })?;
    let text = decoded(&bytes);
    if !text.contains('\\') {
        return Ok(text.into());
    }
    let unescaped =
        |part: &str| part.replace("\\\r\n", "").replace("\\\n", "").replace("\\\r", "").replace("\\\"", "\"");
    Ok(text.split("\\\\").map(unescaped).collect::<Vec<_>>().join("\\\\"))
}

/// What stands between `<` and the `>` that matches it.
fn html(source: &mut Source<'_>) -> Result<Token, Error> {
    let mut depth = 1_i64;
    source.consume(1);
    let bytes = pass_through(source, "a string in angle brackets", |byte| {
        depth += i64::from(byte == b'<') - i64::from(byte == b'>');
        depth == 0
    })?;
    Ok(Token::Id(decoded(&bytes).into()))
}
