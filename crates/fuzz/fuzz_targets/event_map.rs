//! An event map that is read comes back from the writer.

#![no_main]

use tctkit_formats::event_map::{read, write};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(names) = read(bytes) {
        assert_eq!(read(write(&names, bytes).as_bytes()), Ok(names));
    }
});
