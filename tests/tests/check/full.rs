//! The kernel's own boards: our reading of their source against `cpp`, `dtc` and `fdtget`.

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
