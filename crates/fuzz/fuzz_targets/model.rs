//! Any automaton or table that is read, in any format, comes back from the text and binary writers.

#![no_main]

use tctkit_automata::{Event, EventNames};
use tctkit_formats::{Content, Format, read, write_automaton, write_control_data};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(document) = read(bytes) else { return };
    let (name, mut names) = (document.name.unwrap_or_default(), document.event_names);
    let automaton = match document.content {
        Content::Automaton(automaton) => automaton,
        Content::Named(all) if !all[0].has_other_starts() => {
            all[0].label(&mut names, &EventNames::new()).unwrap()
        }
        Content::ControlData(data) => {
            let mut bytes = Vec::new();
            write_control_data(&data, Format::Pdt, &name, &names, &mut bytes).unwrap();
            let Content::ControlData(back) = read(&bytes).unwrap().content else {
                panic!("no table")
            };
            return assert_eq!(back.disablements(), data.disablements());
        }
        _ => return,
    };
    if automaton.state_count() > 1000 {
        return;
    }
    for &format in Format::ALL
        .iter()
        .filter(|format| !matches!(format, Format::Dot | Format::Svg | Format::Cif))
    {
        let mut bytes = Vec::new();
        if write_automaton(&automaton, format, &name, &names, &mut bytes).is_ok() {
            let back =
                match read(&bytes).unwrap_or_else(|error| panic!("{format}: {error}")).content {
                    Content::Named(all) => {
                        Content::Automaton(all[0].label(&mut names.clone(), &names).unwrap())
                    }
                    other => other,
                };
            // An unnamed label whose number is another label's name is written under a new name.
            let renamed = automaton
                .alphabet()
                .iter()
                .any(|e| names.name(*e).is_none() && names.label(&e.to_string()).is_some());
            // Grail drops bare states, and two dialects take 1000 for the silent event.
            let lossy = format == Format::Fm || automaton.alphabet().contains(&Event::PITCT_SILENT);
            assert!(renamed || lossy || back == Content::Automaton(automaton.clone()), "{format}");
        }
    }
});
