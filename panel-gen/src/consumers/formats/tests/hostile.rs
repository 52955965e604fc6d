//! No input makes a reader panic, overflow its stack or run without bound.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::*;

const PIECES: &str = "/ { } }; ; = < > ( ) [ ] , : & &t &{/a} t: a A B A( 0 1 0x \
    99999999999999999999 - ? << / % ' \" \\ \"s\" 'c' /* */ // µ “ \n \r VGA; panel-timing \
    display-timings native-mode hactive phandle target __overlay__ /bits/ /delete-node/ \
    /delete-property/ /include/ /omit-if-no-ref/ \n#define \n#undef \n#if \n#ifdef \n#ifndef \
    \n#elif \n#else\n \n#endif\n \n#include \n#error # defined Modeline \"m\": 25.175 640 +hsync";

const BOARD: &str = "#define A(x, y) ((x) * y)\n#define B A(2, 3)\n#if defined(B) && B > 1\n/ { \
    t: a { display-timings { native-mode = <&m>; m: b { VGA; hactive = <B 'c' (1 ? 2 : 3)>; s = \
    \"s\", [0a], /bits/ 8 <1>; }; }; }; f { target = <&t>; __overlay__ { c { }; }; }; \
    };\n#else\n/delete-node/ &{/a};\n#endif\n";

fn soup(most: usize) -> impl Strategy<Value = String> {
    let piece = (
        select(PIECES.split(' ').collect::<Vec<_>>()),
        select(vec!["", " "]),
    );
    prop::collection::vec(
        piece.prop_map(|(piece, gap)| format!("{piece}{gap}")),
        0..most,
    )
    .prop_map(|all| all.concat())
}

/// Every outcome is a timing or a message that can be shown.
fn assert_answers(result: Result<Displays, Diagnostic>) {
    let messages = match result {
        Ok(found) => {
            assert!(!found.displays.is_empty());
            found
                .displays
                .into_iter()
                .filter_map(|display| display.timing.err())
                .chain(found.warnings)
                .collect()
        }
        Err(error) => vec![error],
    };
    assert!(
        messages
            .iter()
            .all(|message| !message.to_string().is_empty())
    );
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text(text in soup(30)) {
        assert_answers(read_source(&text));
        assert_answers(read_bytes(Path::new("modes"), text.as_bytes()));
        if let Err(error) = read_modeline(&text) {
            prop_assert!(!error.to_string().is_empty());
        }
    }

    #[test]
    fn any_edit_of_a_board(at: Index, cut in 0..12_usize, text in soup(4)) {
        let at = at.index(BOARD.len());
        let (before, after) = (&BOARD[..at], BOARD.get(at + cut..).unwrap_or(""));
        assert_answers(read_source(&format!("{before}{text}{after}")));
    }

    #[test]
    fn any_damage_to_a_blob(
        damage in prop::collection::vec((any::<Index>(), prop_oneof![0..10_u8, any::<u8>()]), 1..5),
    ) {
        let mut blob = blob::vga_blob();
        for (at, byte) in damage {
            *at.get_mut(&mut blob) = byte;
        }
        assert_answers(read_bytes(Path::new("board.dtb"), &blob));
    }

    #[test]
    fn a_modeline_gives_back_its_lengths(hz: u32, lengths: [u16; 8]) {
        let mut line = format!("{}.{:06}", hz / 1_000_000, hz % 1_000_000);
        let lengths = lengths.map(u32::from);
        for end in 1..=8 {
            line += &format!(" {}", lengths[if end > 4 { 4 } else { 0 }..end].iter().sum::<u32>());
        }
        let read = read_modeline(&line).unwrap().figures();
        prop_assert_eq!((read[0], &read[1..]), (hz, &lengths[..]));
    }
}

#[test]
fn depth_and_size_are_bounded() {
    let deep = |open: &str, close: &str| format!("{}1{}", open.repeat(5000), close.repeat(5000));
    let cell = |cell: &str| format!("panel-timing {{ VGA; hactive = <({cell})>; }};");
    let doubling: String = (0..40)
        .map(|n| format!("#define M{n} M{0} M{0}\n", n + 1))
        .collect();
    for (text, cause) in [
        ("a { ".repeat(5000), "nested more than 64 deep"),
        (
            format!("&{{{}}} {{ }};", "/a".repeat(5000)),
            "nested more than 64 deep",
        ),
        (cell(&deep("(", ")")), "nested more than 64 deep"),
        (cell(&deep("-", "")), "nested more than 64 deep"),
        (cell(&deep("1 ? 1 : ", "")), "nested more than 64 deep"),
        (
            format!("#define F(x) x\n{}", cell(&deep("F(", ")"))),
            "nested more than 64 deep",
        ),
        (doubling + &cell("M0"), "more than 2000000 tokens"),
        (
            format!("{} {{ }};", "a".repeat(5000)),
            "longer than 256 bytes",
        ),
        (
            (0..300).map(|n| format!("t{n} {{ hactive; }};")).collect(),
            "more than 256 timings",
        ),
    ] {
        assert_refused(read_source(&text).and_then(|found| only(Ok(found))), cause);
    }
}
