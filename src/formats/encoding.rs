//! Bytes as text.
//!
//! A byte-order mark decides a file's encoding. Two fixed rules cover the files without one. A statistical detector
//! would not do in their place: it would change the labels of some files, and stored solutions and checkpoints
//! depend on the labels.

use std::borrow::Cow;
use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::limits::LONGEST_LINE;

/// Turns UTF-16 into UTF-8 and removes a byte-order mark. Other bytes pass unchanged. `head` is how the file starts.
pub(super) fn decoder<R: Read>(file: R, head: &[u8]) -> impl Read + use<R> {
    let unmarked = match head {
        [1..=0x7f, 0, 1..=0x7f, 0, ..] => Some(UTF_16LE),
        [0, 1..=0x7f, 0, 1..=0x7f, ..] => Some(UTF_16BE),
        _ => None,
    };
    DecodeReaderBytesBuilder::new().encoding(unmarked).utf8_passthru(true).strip_bom(true).build(file)
}

/// A label or another word: UTF-8 if it is, and else Latin-1 as Windows extends it.
pub(super) fn decoded(word: &[u8]) -> Cow<'_, str> {
    str::from_utf8(word).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(word).0, Cow::Borrowed)
}

/// XML or JSON, whose parsers take only UTF-8. What stands between quotes or tags is [`decoded`] as one word.
pub(super) fn decoded_markup(markup: Vec<u8>) -> String {
    String::from_utf8(markup).unwrap_or_else(|markup| {
        markup.as_bytes().split_inclusive(|byte| b"\"<>\n".contains(byte)).map(decoded).collect()
    })
}

/// Applies [`decoded_markup`] to XML as it is read, in pieces that end where a tag opens.
pub(super) struct XmlText<R> {
    file: BufReader<R>,
    piece: Cursor<String>,
}

impl<R: Read> XmlText<R> {
    pub fn new(file: R) -> Self {
        Self { file: BufReader::with_capacity(1 << 16, file), piece: Cursor::default() }
    }
}

impl<R: Read> Read for XmlText<R> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        if self.piece.fill_buf()?.is_empty() {
            let mut bytes = self.file.fill_buf()?.to_vec();
            self.file.consume(bytes.len());
            (&mut self.file).take(LONGEST_LINE as u64).read_until(b'<', &mut bytes)?;
            self.piece = Cursor::new(decoded_markup(bytes));
        }
        self.piece.read(into)
    }
}

/// Replaces the character entities of HTML, such as `&eacute;` and `&#233;`, and leaves any other ampersand.
pub(super) fn without_entities(text: &str) -> String {
    let mut pieces = text.split('&');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece.split_once(';').and_then(|(name, rest)| Some((entity(name)?, rest))) {
            Some((letters, rest)) => plain.extend([letters.as_str(), rest]),
            None => plain.extend(["&", piece]),
        }
    }
    plain
}

/// A number may also stand for a control character, which HTML forbids and a label may hold.
fn entity(name: &str) -> Option<String> {
    let Some(code) = name.strip_prefix('#') else {
        let entities = &html_escape::NAMED_ENTITIES;
        let place = entities.binary_search_by_key(&name.as_bytes(), |&(name, _)| name).ok()?;
        return Some(entities[place].1.to_owned());
    };
    let code = code.strip_prefix(['x', 'X']).map_or(code.parse(), |hex| u32::from_str_radix(hex, 16));
    char::from_u32(code.ok()?).map(String::from)
}
