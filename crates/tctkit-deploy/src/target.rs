//! The targets, and all that differs between them but their templates.

use crate::expressions::Language;

/// What is generated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// C99 with no heap, no recursion and no library.
    C,
    /// A sketch around that.
    Arduino,
    /// A function block and a program, in Structured Text of IEC 61131-3.
    St,
    /// The same as PLCopen XML.
    Plcopen,
}

/// Which files a target has.
#[derive(Clone, Copy)]
pub(crate) enum Layout {
    /// A header and its source.
    Library,
    /// The same in the folder of a sketch, which reads and writes the pins.
    Sketch,
    /// One file with this extension, from this template.
    Project { extension: &'static str, template: &'static str },
}

pub(crate) struct Facts {
    pub language: Language,
    pub layout: Layout,
    /// Source of more bytes than this is likely to be too much, for this reason.
    pub max_bytes: usize,
    pub too_large: &'static str,
}

impl Target {
    /// Every target with its name.
    pub const ALL: &[(&str, Target)] = &[
        ("c", Target::C),
        ("arduino", Target::Arduino),
        ("st", Target::St),
        ("plcopen", Target::Plcopen),
    ];

    pub(crate) fn facts(self) -> Facts {
        const PLC_BYTES: usize = 1_000_000;
        const PLC: &str = "a small PLC is unlikely to have room for it";
        let project = |extension, template| Facts {
            language: Language::St,
            layout: Layout::Project { extension, template },
            max_bytes: PLC_BYTES,
            too_large: PLC,
        };
        match self {
            Target::C => Facts {
                language: Language::C,
                layout: Layout::Library,
                max_bytes: 5_000_000,
                too_large: "a compiler will take long over it, and few microcontrollers have room for it",
            },
            Target::Arduino => Facts {
                language: Language::C,
                layout: Layout::Sketch,
                // On CIF's benchmark models, avr-gcc makes a byte of flash of every 7 to 12 bytes of source.
                max_bytes: 240_000,
                too_large: "it is unlikely to fit the 32 kB of an Uno",
            },
            Target::St => project("st", include_str!("../templates/units.st")),
            Target::Plcopen => project("xml", include_str!("../templates/plcopen.xml")),
        }
    }

    /// Whether its code reads and writes pins.
    pub fn has_pins(self) -> bool {
        matches!(self.facts().layout, Layout::Sketch)
    }
}
