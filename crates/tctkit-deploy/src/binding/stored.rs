//! A binding as its file has it, with the place of each name.

use indexmap::IndexMap;
use serde::Deserialize;
use toml::Spanned;

pub type Name = Spanned<String>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Stored {
    pub version: Option<Spanned<u32>>,
    pub commands_per_scan: Option<Spanned<u16>>,
    pub scan_ms: Option<Spanned<u32>>,
    pub reset: Option<Name>,
    pub on_fault: Option<Spanned<OnFault>>,
    pub fault: Option<Name>,
    #[serde(default)]
    pub input: IndexMap<Name, StoredSignal>,
    #[serde(default)]
    pub output: IndexMap<Name, StoredSignal>,
    #[serde(default)]
    pub event: IndexMap<Name, StoredEvent>,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum OnFault {
    Halt,
    Continue,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a number, or a name such as \"A0\"")]
pub enum Pin {
    Number(u8),
    Name(String),
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct StoredSignal {
    pub pin: Option<Spanned<Pin>>,
    pub address: Option<Name>,
    pub inverted: bool,
    pub pullup: Option<Spanned<bool>>,
    pub is: Option<Name>,
    pub debounce_ms: Option<Spanned<u32>>,
    pub initial: Option<Spanned<bool>>,
    pub when: Option<Name>,
    pub safe: Option<Spanned<bool>>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct StoredEvent {
    pub rising: Option<Name>,
    pub falling: Option<Name>,
    pub high: Option<Name>,
    pub low: Option<Name>,
    pub after: Option<Name>,
    pub delay_ms: Option<Spanned<u32>>,
    pub cancel: Vec<Name>,
    pub command: Option<bool>,
    pub request: Option<Name>,
    pub set: Vec<Name>,
    pub clear: Vec<Name>,
    pub priority: i32,
}
