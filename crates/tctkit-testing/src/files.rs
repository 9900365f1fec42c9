//! Values as files and back.

use std::path::Path;
use tctkit_automata::{Automaton, EventNames};
use tctkit_formats::{Content, Format};

pub fn content(path: &Path) -> Content {
    let bytes = std::fs::read(path).unwrap_or_else(|error| panic!("{path:?}: {error}"));
    tctkit_formats::read(&bytes).unwrap_or_else(|error| panic!("{path:?}: {error}")).content
}

pub fn load(path: &Path) -> Automaton {
    let Content::Automaton(automaton) = content(path) else { panic!("{path:?} is no automaton") };
    automaton
}

pub fn encode(automaton: &Automaton, format: Format) -> Vec<u8> {
    let mut bytes = Vec::new();
    tctkit_formats::write_automaton(automaton, format, "G", &EventNames::new(), &mut bytes)
        .unwrap();
    bytes
}

/// Asserts that the file's content comes back unchanged from every format that can hold it.
pub fn assert_round_trips(path: &Path) {
    let original = content(path);
    for &format in Format::ALL {
        let (mut bytes, names) = (Vec::new(), EventNames::new());
        let fits = match &original {
            _ if format.is_binary() || format == Format::Json => true,
            Content::Automaton(automaton) => match format {
                Format::Ads => automaton.nondeterminism().is_none(),
                Format::Gen | Format::Fsm | Format::Xml => automaton.vocal_states().is_empty(),
                _ => format == Format::Pds,
            },
            _ => format == Format::Pdt,
        };
        match &original {
            _ if !fits => continue,
            Content::Automaton(automaton) => bytes = encode(automaton, format),
            Content::ControlData(data) => {
                _ = tctkit_formats::write_control_data(data, format, "G", &names, &mut bytes)
                    .unwrap()
            }
            _ => panic!("{path:?} has named events"),
        }
        let document = tctkit_formats::read(&bytes)
            .unwrap_or_else(|error| panic!("{path:?} as {format}: {error}"));
        assert_eq!((document.format, &document.notes[..]), (format, &[][..]), "{path:?}");
        match (document.content, &original) {
            (Content::Named(all), _) => assert_eq!(
                Content::Automaton(all[0].label(&mut names.clone(), &names).unwrap()),
                original
            ),
            (Content::ControlData(back), Content::ControlData(data)) => {
                assert_eq!(back.disablements(), data.disablements())
            }
            (back, _) => assert_eq!(back, original, "{path:?} as {format}"),
        }
    }
}
