//! The list of formats.

use std::fmt;

/// A file format for automata or control data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// TCT's text input.
    Ads,
    /// Classic TCT's 64-bit DES and DAT.
    Des,
    /// Classic TCT's 32-bit DES and DAT.
    Des32,
    /// PiTCT's MessagePack DES and DAT.
    Pitct,
    /// TCT's printout of a DES.
    Pds,
    /// TCT's printout of a DAT.
    Pdt,
    /// tctkit's own JSON.
    Json,
    /// A Graphviz picture; written only.
    Dot,
    /// An SVG picture; written only.
    Svg,
    /// The generators of libFAUDES.
    Gen,
    /// DESUMA's and UMDES's text.
    Fsm,
    /// Supremica's XML.
    Xml,
    /// Grail's text.
    Fm,
    /// The modules of Supremica's editor; read only.
    Wmod,
}

impl Format {
    /// Every format.
    pub const ALL: &[Format] = {
        use Format::*;
        &[Ads, Des, Des32, Pitct, Pds, Pdt, Json, Dot, Svg, Gen, Fsm, Xml, Fm, Wmod]
    };

    /// The short name, such as `des32`.
    pub fn name(self) -> &'static str {
        match self {
            Format::Ads => "ads",
            Format::Des => "des",
            Format::Des32 => "des32",
            Format::Pitct => "pitct",
            Format::Pds => "pds",
            Format::Pdt => "pdt",
            Format::Json => "json",
            Format::Dot => "dot",
            Format::Svg => "svg",
            Format::Gen => "gen",
            Format::Fsm => "fsm",
            Format::Xml => "xml",
            Format::Fm => "fm",
            Format::Wmod => "wmod",
        }
    }

    /// The format with this short name, in any letter case.
    pub fn from_name(name: &str) -> Option<Format> {
        Format::ALL.iter().copied().find(|format| format.name().eq_ignore_ascii_case(name))
    }

    /// Whether this is a format of another tool, in which events have names and no labels.
    pub fn names_events(self) -> bool {
        matches!(self, Format::Gen | Format::Fsm | Format::Xml | Format::Fm | Format::Wmod)
    }

    /// Whether a file can declare an event that is on no transition.
    pub fn has_alphabet(self) -> bool {
        matches!(self, Format::Gen | Format::Xml | Format::Wmod | Format::Json)
    }

    /// Whether this is one of the three dialects of DES and DAT files.
    pub fn is_binary(self) -> bool {
        matches!(self, Format::Des | Format::Des32 | Format::Pitct)
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
