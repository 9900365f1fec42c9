//! The formats, and all that is known of each.
//!
//! A new format gets a line in the list below. The compiler then asks for its row of [`Facts`], its
//! reader in `detect.rs` and its writer in `write.rs`. Every other list is made from these.

use std::fmt;

macro_rules! formats {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        /// A file format for automata or control data.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Format { $($(#[$doc])* $name,)* }

        impl Format {
            /// Every format.
            pub const ALL: &[Format] = &[$(Format::$name,)*];
        }
    };
}

formats! {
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
    /// The XML of IDES, which Nadzoru saves too; read only.
    Xmd,
    /// The language of Eclipse ESCET.
    Cif,
}

/// Something that not every format has a place for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Feature {
    /// TCT's numbers for events.
    Labels,
    /// Names for events.
    EventNames,
    /// Which events are controllable, apart from their labels.
    Control,
    /// Events that are on no transition.
    Alphabet,
    /// Which events cannot be seen.
    Unobservable,
    /// Forbidden states.
    Forbidden,
    /// Names for states.
    StateNames,
    /// The outputs of vocal states.
    Outputs,
}

/// What is done with the files of a format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Access {
    /// They are read and written, and are not text.
    Binary,
    /// They are read and written as text.
    Text,
    /// They are only read.
    ReadOnly,
    /// They are only written.
    Picture,
}

/// All that is known of a format.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Facts {
    /// What a flag or an argument calls it.
    pub name: &'static str,
    /// What a person would call it.
    pub title: &'static str,
    /// The extension for an automaton and that for control data, if it holds them.
    pub extensions: [Option<&'static str>; 2],
    /// What is done with its files.
    pub access: Access,
    /// What its files can hold.
    pub features: &'static [Feature],
}

impl Format {
    /// All that is known of it.
    #[rustfmt::skip]
    pub fn facts(self) -> Facts {
        use Access::*;
        use Feature::*;
        const TCT: &[Feature] = &[Labels, Outputs];
        const DRAWN: &[Feature] =
            &[EventNames, Control, Alphabet, Unobservable, Forbidden, StateNames, Outputs];
        const OURS: &[Feature] =
            &[Labels, EventNames, Alphabet, Unobservable, Forbidden, StateNames, Outputs];
        const SUPREMICA: &[Feature] =
            &[EventNames, Control, Alphabet, Unobservable, Forbidden, StateNames];
        const FAUDES: &[Feature] = &[EventNames, Control, Alphabet, Unobservable, StateNames];
        const CIF: &[Feature] = &[EventNames, Control, Alphabet, Forbidden, StateNames];
        const DESUMA: &[Feature] = &[EventNames, Control, Unobservable, StateNames];
        let row = |name, title, extensions, access, features| {
            Facts { name, title, extensions, access, features }
        };
        let both = [Some("DES"), Some("DAT")];
        match self {
            Format::Ads => row("ads", "ADS", [Some("ADS"), None], Text, TCT),
            Format::Des => row("des", "classic TCT, 64-bit", both, Binary, TCT),
            Format::Des32 => row("des32", "classic TCT, 32-bit", both, Binary, TCT),
            Format::Pitct => row("pitct", "PiTCT", both, Binary, TCT),
            Format::Pds => row("pds", "printout", [Some("PDS"), None], Text, TCT),
            Format::Pdt => row("pdt", "printout", [None, Some("PDT")], Text, TCT),
            Format::Json => row("json", "json", [Some("json"); 2], Text, OURS),
            Format::Dot => row("dot", "dot", [Some("dot"), None], Picture, DRAWN),
            Format::Svg => row("svg", "svg", [Some("svg"), None], Picture, DRAWN),
            Format::Gen => row("gen", "libFAUDES", [Some("gen"), None], Text, FAUDES),
            Format::Fsm => row("fsm", "DESUMA", [Some("fsm"), None], Text, DESUMA),
            Format::Xml => row("xml", "Supremica", [Some("xml"), None], Text, SUPREMICA),
            Format::Fm => row("fm", "Grail", [Some("fm"), None], Text, &[EventNames]),
            Format::Wmod => row("wmod", "Supremica", [Some("wmod"), None], ReadOnly, SUPREMICA),
            Format::Xmd => row("xmd", "IDES", [Some("xmd"), None], ReadOnly, FAUDES),
            Format::Cif => row("cif", "CIF", [Some("cif"), None], Text, CIF),
        }
    }

    /// The short name, such as `des32`.
    pub fn name(self) -> &'static str {
        self.facts().name
    }

    /// The format with this short name, in any letter case.
    pub fn from_name(name: &str) -> Option<Format> {
        Format::ALL.iter().copied().find(|format| format.name().eq_ignore_ascii_case(name))
    }

    /// Whether this is a format of another tool, in which events have names and no labels.
    pub fn names_events(self) -> bool {
        !self.holds(Feature::Labels) && !self.is_picture()
    }

    /// Whether a file can declare an event that is on no transition.
    pub fn has_alphabet(self) -> bool {
        self.holds(Feature::Alphabet) && !self.is_picture()
    }

    /// Whether this is one of the three dialects of DES and DAT files.
    pub fn is_binary(self) -> bool {
        self.facts().access == Access::Binary
    }
}

impl Format {
    /// Whether it has a place for `feature`. Nothing is missed in a picture.
    pub fn holds(self, feature: Feature) -> bool {
        self.facts().features.contains(&feature)
    }

    /// Whether its files are pictures.
    pub fn is_picture(self) -> bool {
        self.facts().access == Access::Picture
    }

    /// Whether its files can be written.
    pub fn is_written(self) -> bool {
        self.facts().access != Access::ReadOnly
    }

    /// Whether its files go with an event map, for their names or for what is controllable.
    pub fn needs_map(self) -> bool {
        !self.holds(Feature::Control)
    }

    /// The usual extension for control data or for an automaton, if it holds that.
    pub fn extension(self, is_control_data: bool) -> Option<&'static str> {
        self.facts().extensions[usize::from(is_control_data)]
    }

    /// The first format that has this extension, in any letter case.
    pub fn from_extension(extension: &str) -> Option<Format> {
        let has_it = |format: &Format| {
            format
                .facts()
                .extensions
                .iter()
                .flatten()
                .any(|own| own.eq_ignore_ascii_case(extension))
        };
        Format::ALL.iter().copied().find(has_it)
    }

    /// The extensions of the `wanted` formats, for a message: `.ADS, .DES, .DAT`.
    pub fn list_extensions(wanted: impl Fn(Format) -> bool) -> String {
        let mut listed = Vec::new();
        for format in Format::ALL.iter().copied().filter(|&format| wanted(format)) {
            for extension in format.facts().extensions.into_iter().flatten() {
                let extension = format!(".{extension}");
                if !listed.contains(&extension) {
                    listed.push(extension);
                }
            }
        }
        listed.join(", ")
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
