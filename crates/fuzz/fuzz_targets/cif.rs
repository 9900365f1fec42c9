//! Any model that is read from CIF can be written, and then read again with the same parts.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(model) = tctkit_cif::parse(text) else { return };
    let written = tctkit_cif::write(&model).unwrap();
    let back = tctkit_cif::parse(&written).unwrap_or_else(|error| panic!("{error}\n{written}"));
    assert_eq!(back.variables().len(), model.variables().len());
    assert_eq!(back.rules().all.len(), model.rules().all.len());
});
