//! A plan's own messages, which the runtime carries without knowing their types.
//!
//! Between threads a payload is the value itself. It is encoded only on its way to another rank, and decoded there
//! when someone first asks for it by its type.

use std::any::{Any, type_name};
use std::fmt;
use std::sync::{Arc, OnceLock};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::wire;

/// A job, a report or another message that a plan defines.
pub trait Message: Clone + Serialize + DeserializeOwned + Send + Sync + 'static {
    /// Takes in a later report from the same task, if the two can travel as one. Says whether it did.
    fn absorb(&mut self, _later: &Self) -> bool {
        false
    }
}

trait AnyMessage: Any + Send + Sync {
    fn encode(&self) -> Vec<u8>;
    fn absorb_any(&mut self, later: &dyn Any) -> bool;
}

impl<T: Message> AnyMessage for T {
    fn encode(&self) -> Vec<u8> {
        wire::encode(self)
    }

    fn absorb_any(&mut self, later: &dyn Any) -> bool {
        later.downcast_ref().is_some_and(|later| self.absorb(later))
    }
}

/// Clones share the value and its encoding.
#[derive(Clone)]
pub struct Payload(Arc<Contents>);

/// At least one of `value` and `bytes` is set.
struct Contents {
    kind: u32,
    value: OnceLock<Option<Arc<dyn AnyMessage>>>,
    bytes: OnceLock<Vec<u8>>,
}

/// A hash of the type's name without its path, which is the same on all ranks since they run the same sources.
fn kind_of<T>() -> u32 {
    let name = type_name::<T>().bytes().rev().take_while(|&byte| byte != b':');
    name.fold(0, |hash, byte| crate::util::mix(hash, byte.into())) as u32
}

impl Payload {
    pub fn get<T: Message>(&self) -> Option<Arc<T>> {
        let Contents { kind, value, bytes } = &*self.0;
        let decode = || Some(Arc::new(wire::decode::<T>(bytes.get()?).ok()?) as Arc<dyn AnyMessage>);
        let value: Arc<dyn Any + Send + Sync> =
            (*kind == kind_of::<T>()).then(|| value.get_or_init(decode).clone())??;
        value.downcast().ok()
    }

    /// See [`Message::absorb`]. It is for a worker's reports before they are sent.
    pub fn absorb(&mut self, later: &Self) -> bool {
        let own = Arc::get_mut(&mut self.0).and_then(|contents| Arc::get_mut(contents.value.get_mut()?.as_mut()?));
        own.zip(later.0.value.get().and_then(Option::as_deref)).is_some_and(|(own, later)| own.absorb_any(later))
    }
}

impl<T: Message> From<T> for Payload {
    fn from(message: T) -> Self {
        let value = OnceLock::from(Some(Arc::new(message) as Arc<dyn AnyMessage>));
        Self(Arc::new(Contents { kind: kind_of::<T>(), value, bytes: OnceLock::new() }))
    }
}

impl Serialize for Payload {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let encode = || self.0.value.get().and_then(Option::as_ref).expect("it has a value or bytes").encode();
        (self.0.kind, serde_bytes::Bytes::new(self.0.bytes.get_or_init(encode))).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Payload {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (kind, bytes): (u32, serde_bytes::ByteBuf) = Deserialize::deserialize(deserializer)?;
        Ok(Self(Arc::new(Contents { kind, value: OnceLock::new(), bytes: bytes.into_vec().into() })))
    }
}

impl fmt::Debug for Payload {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Payload({:08x})", self.0.kind)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    struct Total(u32);
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    struct Other(u32);

    impl Message for Other {}

    impl Message for Total {
        fn absorb(&mut self, later: &Self) -> bool {
            self.0 += later.0;
            true
        }
    }

    #[test]
    fn a_payload_yields_only_its_own_type_here_and_on_another_rank() {
        let mut payload = Payload::from(Total(2));
        assert!(payload.absorb(&Total(3).into()) && !payload.absorb(&Other(9).into()));
        let arrived: Payload = wire::decode(&wire::encode(&payload)).unwrap();
        for payload in [payload, arrived] {
            assert_eq!((payload.get::<Other>(), payload.get::<Total>()), (None, Some(Total(5).into())));
        }
    }
}
