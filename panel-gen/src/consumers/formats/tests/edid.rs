use super::*;

/// 71.1 MHz, 1280 + 304/288/80 and 800 + 19/18/7, 261 x 163 mm, HSYNC high and VSYNC low. Each
/// front porch and pulse needs its high bits.
const DESCRIPTOR: [u8; 18] = [
    0xc6, 0x1b, 0x00, 0xa0, 0x52, 0x20, 0x2c, 0x30, 0x30, 0x20, 0x32, 0x55, 0x05, 0xa3, 0x10, 0, 0,
    0x1a,
];
const FIGURES: [u32; 9] = [71_100_000, 1280, 304, 288, 80, 800, 19, 18, 7];

pub(super) fn with_checksum(mut block: Vec<u8>) -> Vec<u8> {
    block[127] = block[..127]
        .iter()
        .fold(0_u8, |sum, &byte| sum.wrapping_sub(byte));
    block
}

pub(super) fn block() -> Vec<u8> {
    let mut block = vec![0; 128];
    block[1..7].fill(0xff);
    block[54..72].copy_from_slice(&DESCRIPTOR);
    with_checksum(block)
}

pub(super) fn dump(line: impl Fn(usize, &[String]) -> String) -> String {
    let bytes: Vec<String> = block().iter().map(|byte| format!("{byte:02x}")).collect();
    let lines = bytes.chunks(16).enumerate();
    lines
        .map(|(index, bytes)| line(index * 16, bytes) + "\n")
        .collect()
}

#[test]
fn bytes_and_every_kind_of_dump_give_the_same_timing() {
    let found = read_bytes(Path::new("edid"), &block()).unwrap();
    assert_eq!(
        found.displays[0].timing.as_ref().unwrap().size_mm,
        Some((261, 163))
    );
    assert_reads(Ok(found), FIGURES, "HL--");
    let pairs = |bytes: &[String]| {
        bytes
            .chunks(2)
            .map(<[_]>::concat)
            .collect::<Vec<_>>()
            .join(" ")
    };
    for text in [
        dump(|_, bytes| bytes.join(" ")),
        dump(|_, bytes| bytes.join(" ")).repeat(2),
        dump(|_, bytes| bytes.concat())
            .replace('\n', "")
            .to_uppercase(),
        format!(
            "eDP-1 connected\n\tEDID: \n{}\tscaling mode: Full\n",
            dump(|_, bytes| format!("\t\t{}", bytes.concat()))
        ),
        dump(|at, bytes| format!("{at:08x}: {}  abcd............", pairs(bytes))),
        dump(|at, bytes| format!("{at:08x}  {}  |a: 11 22 33 44..|", bytes.join(" "))),
        dump(|at, bytes| format!("{at:02x}: {}    ab", bytes.join(" "))),
        format!(
            "u8 edid[] = {{ {}}};",
            dump(|_, bytes| format!("0x{},", bytes.join(", 0x")))
        ),
    ] {
        assert_reads(read_text(&text), FIGURES, "HL--");
    }
}

#[test]
fn a_bad_checksum_or_a_cut_block_is_named() {
    let mut edited = block();
    edited[62] += 1;
    let (found, right) = (edited[127], edited[127] - 1);
    let cause = format!("bad checksum: {found:#04x} should be {right:#04x}");
    assert_refused(read_bytes(Path::new("edid"), &edited), &cause);
    assert_refused(
        read_bytes(Path::new("edid"), &block()[..100]),
        "this has 100",
    );
}

#[test]
fn only_the_first_timing_is_in_use() {
    let (mut base, mut extension) = (block(), vec![0; 128]);
    base[126] = 1;
    extension[..3].copy_from_slice(&[0x02, 3, 4]);
    extension[4..22].copy_from_slice(&DESCRIPTOR);
    let mut bytes = [with_checksum(base), with_checksum(extension)].concat();
    let displays = read_bytes(Path::new("edid"), &bytes).unwrap().displays;
    assert_eq!(
        displays
            .iter()
            .map(|display| display.in_use)
            .collect::<Vec<_>>(),
        [true, false]
    );
    bytes[200] = 1;
    assert_warns(
        &read_bytes(Path::new("edid"), &bytes).unwrap(),
        "extension block 1 has a bad checksum",
    );
}

#[test]
fn the_text_of_edid_decode_is_read() {
    let text =
        "    DTD 1:  1280x800    43.156 Hz  16:10    36.424 kHz     71.100000 MHz (261 mm x 163 mm)
                 Hfront  304 Hsync 288 Hback   80 Hpol P
                 Vfront   19 Vsync  18 Vback    7 Vpol N\n";
    assert_reads(read_text(text), FIGURES, "HL--");
    assert_eq!(
        advice(read_text(text), Signal::VSync),
        ["Hback 4", "Vpol P"]
    );
    assert_refused(
        read_text(&format!("{text}Checksum: 0x00 (should be 0x31)")),
        "bad checksum",
    );
}
