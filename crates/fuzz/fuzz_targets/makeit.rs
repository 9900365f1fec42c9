//! The entries of a log come in the order of their lines.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(entries) = tctkit_formats::makeit::read(bytes) {
        assert!(entries.is_sorted_by(|a, b| a.line < b.line));
    }
});
