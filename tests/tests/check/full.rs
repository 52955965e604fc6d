//! Our readings against the real tools: the kernel's own boards against `cpp`, `dtc` and `fdtget`,
//! and an EDID against `edid-decode`.

use panel_gen_tests::{Sandbox, tools_dir};

use super::*;

const FIELDS: [(&str, &str); 8] = [
    ("hactive", "/h/active"),
    ("hfront-porch", "/h/front_porch"),
    ("hsync-len", "/h/sync"),
    ("hback-porch", "/h/back_porch"),
    ("vactive", "/v/active"),
    ("vfront-porch", "/v/front_porch"),
    ("vsync-len", "/v/sync"),
    ("vback-porch", "/v/back_porch"),
];

#[test]
#[ignore = "needs the kernel's source, cpp and dtc: run tests/run --full"]
fn every_board_with_a_timing_reads_as_it_compiles() {
    let (folder, kernel) = (Sandbox::new(), tools_dir().join("linux"));
    let [boards, headers] = ["arch", "scripts/dtc/include-prefixes"]
        .map(|part| kernel.join(part).display().to_string());
    let mut compared = 0;
    for board in folder
        .run(
            "grep",
            &[
                "-rl",
                "--include=*.dts",
                "--include=*.dtso",
                "hactive",
                &boards,
            ],
        )
        .ok()
        .lines()
    {
        let beside = board.rsplit_once('/').unwrap().0;
        let preprocess = [
            "-nostdinc",
            "-undef",
            "-D__DTS__",
            "-x",
            "assembler-with-cpp",
            "-I",
            &headers,
            board,
            "a.i",
        ];
        folder.run("cpp", &preprocess).ok();
        folder
            .run(
                "dtc",
                &["-q", "-@", "-i", beside, "-I", "dts", "-o", "a.dtb", "a.i"],
            )
            .ok();
        // Some boards have a clock of 0.
        let [mut source, blob] = [board, "a.dtb"]
            .map(|file| report(&folder, &["TCG075VGLDA", file, "--clock", "25MHz"]));
        for verdict in source["timings"].as_array_mut().unwrap() {
            verdict["place"] = "a.dtb".into();
        }
        assert_eq!(source, blob, "{board}");

        for verdict in blob["timings"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|_| board.ends_with(".dts"))
        {
            let node = verdict["name"].as_str().unwrap();
            let queries = FIELDS.iter().flat_map(|(property, _)| [node, property]);
            let printed = folder
                .run(
                    "fdtget",
                    &["a.dtb"].into_iter().chain(queries).collect::<Vec<_>>(),
                )
                .ok();
            for (line, (property, pointer)) in printed.lines().zip(FIELDS) {
                let cells: Vec<&str> = line.split(' ').collect();
                let read = verdict["timing"].pointer(pointer).unwrap().to_string();
                assert_eq!(read, cells[cells.len() / 2], "{board}: {node} {property}");
            }
            compared += 1;
        }
    }
    assert!(compared > 50, "only {compared} timings");
}

#[test]
#[ignore = "needs edid-decode: run tests/run --full"]
fn an_edid_reads_as_edid_decode_reads_it() {
    let folder = Sandbox::new();
    let mut block = vec![0_u8; 128];
    block[1..7].fill(0xff);
    block[18..21].copy_from_slice(&[1, 4, 0xa5]);
    // Every byte differs, and each field has high bits.
    block[54..72].copy_from_slice(&[
        0x31, 0x3a, 0x80, 0xf1, 0x73, 0x38, 0x91, 0x41, 0x17, 0x29, 0x5b, 0x96, 0x58, 0xc2, 0x10,
        0, 0, 0x1c,
    ]);
    block[127] = block.iter().fold(0_u8, |sum, &byte| sum.wrapping_sub(byte));
    let dumped = folder
        .write("edid", block)
        .run("edid-decode", &["edid"])
        .ok();
    let decoded = folder.run("edid-decode", &["--skip-hex-dump", "edid"]).ok();
    folder.write("dumped", dumped).write("decoded", decoded);
    let [bytes, dumped, decoded] =
        ["edid", "dumped", "decoded"].map(|file| verdict(&folder, &["N156HGE", file]));
    for key in ["/timing", "/nearest/modeline"] {
        assert_eq!(bytes.pointer(key).unwrap(), decoded.pointer(key).unwrap());
        assert_eq!(dumped.pointer(key), decoded.pointer(key));
    }
}
