//! Messages as bytes. Both ends run the same version, and nothing in this encoding is ever stored.

use bincode::config::{Config, standard};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// More than the largest graph that fits a machine's saved.
const LIMIT: usize = if usize::BITS == 64 { 1 << (usize::BITS / 2 + 6) } else { usize::MAX / 2 };

fn config() -> impl Config {
    standard().with_limit::<LIMIT>()
}

pub fn encode(message: &impl Serialize) -> Vec<u8> {
    bincode::serde::encode_to_vec(message, config()).expect("every message can be encoded")
}

pub fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, String> {
    let decoded = bincode::serde::decode_from_slice(bytes, config());
    decoded.map(|(message, _)| message).map_err(|cause| format!("a message from another rank is damaged: {cause}"))
}
