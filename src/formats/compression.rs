//! Compressed files, told by their first bytes.

use std::io::{self, BufRead, BufReader, Read};

/// The most memory that an xz stream may ask for. The strongest preset takes 65 MB.
const XZ_MEMORY: u64 = 1 << 30;
/// The largest window that zstd can write, as a power of two: that of `zstd --long=31`.
const ZSTD_WINDOW: u32 = if usize::BITS > 32 { 31 } else { 30 };

#[derive(Clone, Copy)]
pub(crate) enum Compression {
    Gzip,
    Xz,
    Bzip2,
    Zstd,
}

impl Compression {
    pub fn of_content(head: &[u8]) -> Option<Self> {
        match head {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some(Self::Xz),
            [b'B', b'Z', b'h', b'1'..=b'9', 0x31, 0x41, 0x59, ..] | [b'B', b'Z', b'h', b'1'..=b'9', 0x17, 0x72, ..] => {
                Some(Self::Bzip2)
            }
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            _ => None,
        }
    }

    /// What a name's last extension promises, and the extension that is left for the format, in lower case.
    pub fn of_name(name: &str) -> (Option<Self>, String) {
        let name = name.rsplit(std::path::is_separator).next().unwrap_or(name).to_ascii_lowercase();
        let mut extensions = name.split('.').skip(1).collect::<Vec<_>>();
        let compression = match extensions.last() {
            Some(&"gz") => Some(Self::Gzip),
            Some(&"xz") => Some(Self::Xz),
            Some(&"bz2") => Some(Self::Bzip2),
            Some(&"zst") => Some(Self::Zstd),
            _ => None,
        };
        extensions.truncate(extensions.len() - usize::from(compression.is_some()));
        (compression, extensions.last().copied().unwrap_or_default().to_owned())
    }

    /// The decoder goes on through streams that were joined end to end, and passes over the zeros with which tapes
    /// and block devices pad them.
    pub fn decoder<'a>(self, packed: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
        let stream = Some(Stream::new(self, BufReader::with_capacity(1 << 16, packed))?);
        Ok(Box::new(Streams { compression: self, stream }))
    }

    /// Has `fill` write through this compression.
    #[cfg(feature = "cli")]
    pub fn encode(
        self,
        out: impl io::Write,
        fill: impl FnOnce(&mut dyn io::Write) -> io::Result<()>,
    ) -> io::Result<()> {
        macro_rules! through {
            ($encoder:expr) => {{
                let mut buffered = io::BufWriter::new($encoder);
                fill(&mut buffered)?;
                buffered.into_inner().map_err(io::IntoInnerError::into_error)?.finish().map(drop)
            }};
        }
        match self {
            Self::Gzip => through!(flate2::write::GzEncoder::new(out, flate2::Compression::default())),
            Self::Xz => {
                // The shorter `XzEncoder::new` panics if it cannot have its 94 MB.
                let stream = liblzma::stream::Stream::new_easy_encoder(
                    liblzma::stream::PRESET_DEFAULT,
                    liblzma::stream::Check::Crc64,
                )?;
                through!(liblzma::write::XzEncoder::new_stream(out, stream))
            }
            Self::Bzip2 => through!(bzip2::write::BzEncoder::new(out, bzip2::Compression::default())),
            Self::Zstd => {
                let mut encoder = zstd::Encoder::new(out, zstd::DEFAULT_COMPRESSION_LEVEL)?;
                encoder.include_checksum(true)?;
                through!(encoder)
            }
        }
    }
}

/// The decoder of one stream, which reads no further than that stream's end.
enum Stream<R: BufRead> {
    Gzip(flate2::bufread::GzDecoder<R>),
    Xz(liblzma::bufread::XzDecoder<R>),
    Bzip2(bzip2::bufread::BzDecoder<R>),
    Zstd(zstd::Decoder<'static, R>),
}

impl<R: BufRead> Stream<R> {
    fn new(compression: Compression, packed: R) -> io::Result<Self> {
        Ok(match compression {
            Compression::Gzip => Self::Gzip(flate2::bufread::GzDecoder::new(packed)),
            Compression::Xz => {
                let stream = liblzma::stream::Stream::new_stream_decoder(XZ_MEMORY, 0)?;
                Self::Xz(liblzma::bufread::XzDecoder::new_stream(packed, stream))
            }
            Compression::Bzip2 => Self::Bzip2(bzip2::bufread::BzDecoder::new(packed)),
            Compression::Zstd => {
                let mut decoder = zstd::Decoder::with_buffer(packed)?.single_frame();
                decoder.window_log_max(ZSTD_WINDOW)?;
                Self::Zstd(decoder)
            }
        })
    }

    fn decoder(&mut self) -> &mut dyn Read {
        match self {
            Self::Gzip(decoder) => decoder,
            Self::Xz(decoder) => decoder,
            Self::Bzip2(decoder) => decoder,
            Self::Zstd(decoder) => decoder,
        }
    }

    fn into_rest(self) -> R {
        match self {
            Self::Gzip(decoder) => decoder.into_inner(),
            Self::Xz(decoder) => decoder.into_inner(),
            Self::Bzip2(decoder) => decoder.into_inner(),
            Self::Zstd(decoder) => decoder.finish(),
        }
    }
}

/// The streams of a file, one after the other.
struct Streams<R: BufRead> {
    compression: Compression,
    /// None after the last.
    stream: Option<Stream<R>>,
}

impl<R: BufRead> Read for Streams<R> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        while let Some(stream) = &mut self.stream {
            let length = stream.decoder().read(into)?;
            if length > 0 || into.is_empty() {
                return Ok(length);
            }
            if let Some(mut rest) = self.stream.take().map(Stream::into_rest)
                && skip_zeros(&mut rest)?
            {
                self.stream = Some(Stream::new(self.compression, rest)?);
            }
        }
        Ok(0)
    }
}

/// Says whether anything follows the zeros.
fn skip_zeros(packed: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let bytes = match packed.fill_buf() {
            Err(cause) if cause.kind() == io::ErrorKind::Interrupted => continue,
            bytes => bytes?,
        };
        match bytes.iter().take_while(|&&byte| byte == 0).count() {
            0 => return Ok(!bytes.is_empty()),
            zeros => packed.consume(zeros),
        }
    }
}
