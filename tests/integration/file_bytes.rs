//! What lies between a file and its text: compression, encodings and end marks.

use std::io::{Read, Write};

use crate::common::SMALL;
use chromaclique::Graph;

fn read(bytes: impl AsRef<[u8]>) -> Graph {
    Graph::from_reader(bytes.as_ref(), "input").unwrap()
}

fn labels(graph: &Graph) -> Vec<String> {
    (0..graph.vertex_count()).map(|vertex| graph.label(vertex).to_string()).collect()
}

fn compressed(bytes: &[u8]) -> [Vec<u8>; 4] {
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    let mut bzip2 = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    gzip.write_all(bytes).and_then(|()| bzip2.write_all(bytes)).unwrap();
    [gzip.finish(), liblzma::encode_all(bytes, 1), bzip2.finish(), zstd::encode_all(bytes, 1)].map(Result::unwrap)
}

/// Gives one byte at a time.
struct SlowPipe<'a>(&'a [u8]);

impl Read for SlowPipe<'_> {
    fn read(&mut self, into: &mut [u8]) -> std::io::Result<usize> {
        self.0.read(&mut into[..1])
    }
}

#[test]
fn zeros_may_pad_compressed_streams_and_other_bytes_may_not() {
    let (first, second) = SMALL.as_bytes().split_at(20);
    for (first, second) in compressed(first).into_iter().zip(compressed(second)) {
        for zeros in [1, 3, 512, 70_000].map(|count| vec![0; count]) {
            let padded = [first.as_slice(), &zeros, &second, &zeros].concat();
            assert_eq!(read(&padded).fingerprint(), read(SMALL).fingerprint());
            let error = Graph::from_reader([padded.as_slice(), b"e 1 5\n"].concat().as_slice(), "input").unwrap_err();
            assert!(error.to_string().starts_with("input: the compressed data "), "{error}");
        }
        let slow = Graph::from_reader(SlowPipe(&[first.as_slice(), &[0; 5], &second].concat()), "pipe").unwrap();
        assert_eq!(slow.fingerprint(), read(SMALL).fingerprint());
    }
}

#[test]
fn zstd_may_have_a_long_window() {
    for exponent in [28, 31] {
        // A frame without its size, of one block that is not compressed.
        let block = ((SMALL.len() as u32) << 3 | 1).to_le_bytes();
        let frame = [&[0x28, 0xb5, 0x2f, 0xfd, 0, (exponent - 10) << 3], &block[..3], SMALL.as_bytes()].concat();
        assert_eq!(read(frame).fingerprint(), read(SMALL).fingerprint());
    }
}

#[test]
fn a_ctrl_z_ends_a_text_and_is_data_elsewhere() {
    for text in [SMALL, "1,2\r\n1,3\r\n2,3\r\n3,4\r\n4,5", "graph { 1 -- 2 -- 3 -- 4 -- 5; 1 -- 3 }\n"] {
        for ending in ["\x1a", "\x1a\x1a\x1a", "\x1a\r\n"] {
            let bytes = format!("{text}{ending}").into_bytes();
            assert_eq!(read(&bytes).fingerprint(), read(SMALL).fingerprint());
            assert_eq!(labels(&Graph::from_reader(SlowPipe(&bytes), "pipe").unwrap()), ["1", "2", "3", "4", "5"]);
        }
    }
    let inside = format!("{}graph {{ \"a\x1a\n\x1ab\" }}", " ".repeat(100));
    assert_eq!(labels(&Graph::from_reader(SlowPipe(inside.as_bytes()), "pipe").unwrap()), ["a\x1a\n\x1ab"]);
    assert_eq!(read(b"11\np edge 8 3\n\0\0\0\0\0\0\0\x1a").edge_count(), 3);
}

#[test]
fn labels_are_the_same_in_every_encoding_however_late_they_come() {
    let forms = [
        ("", "1 2\n", "1 Ægir€\n"),
        ("source,target\n", "1,2\n", "1,Ægir€\n"),
        (
            "<graphml><graph><node id='1'/><node id='2'/>",
            "<edge source='1' target='2'/>",
            "<node id='Ægir€'/></graph></graphml>",
        ),
        ("{\"1\": [", "2, ", "\"Ægir€\"]}"),
        ("graph {", "1 -- 2\n", "1 -- Ægir€ }"),
    ];
    for (start, filling, end) in forms {
        for length in [100, 300_000] {
            let text = [start, &filling.repeat(length / filling.len()), end].concat();
            let latin = text.chars().map(|letter| if letter == '€' { 0x80 } else { letter as u8 }).collect();
            let marked = format!("\u{feff}{text}");
            let wide = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
            let spellings: [Vec<u8>; 4] =
                [latin, wide(&marked, u16::to_le_bytes), wide(&text, u16::to_be_bytes), marked.into()];
            spellings.iter().for_each(|bytes| assert_eq!(labels(&read(bytes)), ["1", "2", "Ægir€"], "{start}"));
        }
    }
}

#[test]
fn utf8_and_latin1_may_meet_in_one_file() {
    let csv = b"source,target\ncaf\xc3\xa9,a\ncaf\xe9,caf\xe8\n";
    let xml = b"<graphml><graph><node id='caf\xc3\xa9'/><node id='a'/><node id='caf\xe8'/></graph></graphml>";
    [&csv[..], xml].iter().for_each(|bytes| assert_eq!(labels(&read(bytes)), ["a", "cafè", "café"]));
}

#[test]
fn gml_has_the_character_entities_of_html() {
    let label = |text: &str| labels(&read(format!("graph [ node [ id 1 label \"{text}\" ] ]"))).remove(0);
    assert_eq!(label("&Eacute;cole M&uuml;ller &szlig;&euro;&#233;&#xE9;&quot;"), "École Müller ß€éé\"");
    assert_eq!(label("AT&T R&D; &amp;eacute; &#; &"), "AT&T R&D; &eacute; &#; &");
}
