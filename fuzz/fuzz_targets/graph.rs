//! graph6 and digraph6, with the formats that they must be told from.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let _ = coherent_config::ColourMatrix::from_graph6(data);
    let Some(source) = issai_fuzz::source(data) else { return };
    if let Ok(file) = coherent_config::MatrixFile::read_graphs(&source) {
        issai_fuzz::survives_json(file.matrix(0).unwrap());
    }
});
