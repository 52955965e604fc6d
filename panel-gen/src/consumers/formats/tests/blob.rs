use super::*;

/// `/ { panel-timing { VGA; }; };` as the Devicetree Specification lays it out.
pub(super) fn vga_blob() -> Vec<u8> {
    let words = |words: &[usize]| -> Vec<u8> {
        words
            .iter()
            .flat_map(|&word| (word as u32).to_be_bytes())
            .collect()
    };
    let mut structure = [words(&[1, 0, 1]), b"panel-timing\0\0\0\0".to_vec()].concat();
    let mut strings = Vec::new();
    for (property, value) in VGA.split(';').zip(VGA_NUMBERS) {
        structure.extend(words(&[3, 4, strings.len(), value as usize]));
        strings.extend(
            property
                .split_whitespace()
                .next()
                .unwrap()
                .bytes()
                .chain([0]),
        );
    }
    structure.extend(words(&[4, 2, 2, 9]));
    let end = 56 + structure.len();
    let header = [
        0xd00d_feed,
        end + strings.len(),
        56,
        end,
        40,
        17,
        16,
        0,
        strings.len(),
        structure.len(),
    ];
    [words(&header), vec![0; 16], structure, strings].concat()
}

fn read(bytes: &[u8]) -> Result<FoundTiming, Diagnostic> {
    only(read_bytes(Path::new("board.dtb"), bytes))
}

#[test]
fn reads_a_blob() {
    assert_eq!(read(&vga_blob()).unwrap().figures(), VGA_NUMBERS);
}

#[test]
fn every_cut_is_refused() {
    let blob = vga_blob();
    for length in 0..blob.len() {
        assert_refused(read(&blob[..length]), "the blob is damaged");
    }
}

#[test]
fn names_the_damage() {
    for (at, cause) in [
        (0, "does not start with d0 0d fe ed"),
        (8, "structure block lies outside"),
        (12, "strings block lies outside"),
        (24, "format version"),
        (56, "at byte 56 is out of place"),
        (68, "has no valid name"),
        (88, "runs past the end"),
        (92, "has no valid name"),
    ] {
        let mut blob = vga_blob();
        blob[at] = 0xff;
        assert_refused(read(&blob), cause);
    }
}
