//! Phrases that several commands share.

pub use tctkit_folder::internal::words::*;

use tctkit_automata::{Event, Kind};
use tctkit_formats::Format;

/// Events as JSON numbers.
pub fn labels(events: &[Event]) -> serde_json::Value {
    events.iter().map(|event| event.label()).collect()
}

pub fn format(format: Format) -> &'static str {
    match format {
        Format::Ads => "ADS",
        Format::Des => "classic TCT, 64-bit",
        Format::Des32 => "classic TCT, 32-bit",
        Format::Pitct => "PiTCT",
        Format::Pds | Format::Pdt => "printout",
        Format::Gen => "libFAUDES",
        Format::Fsm => "DESUMA",
        Format::Xml | Format::Wmod => "Supremica",
        Format::Fm => "Grail",
        other => other.name(),
    }
}

pub fn kind(kind: Kind) -> &'static str {
    match kind {
        Kind::Plant => "plant",
        Kind::Specification => "specification",
        _ => "supervisor",
    }
}

pub fn engine(engine: tctkit_synthesis::Engine) -> &'static str {
    if engine == tctkit_synthesis::Engine::Symbolic { "symbolic" } else { "explicit" }
}
