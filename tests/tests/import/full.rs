//! Debian's kernel source: every descriptor against what gcc makes of it, and every board's
//! timings.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

use panel_core::{Bus, LvdsMapping, Quantity, Relation};
use panel_gen_tests::{Sandbox, root, tools_dir};
use panel_spec::Resolved;
use regex::Regex;
use serde_json::{Value, json};

use crate::{levels, resolve};

const DRIVER: &str = "drivers/gpu/drm/panel/panel-simple.c";

/// In the order of the oracle's lists, with each one's device-tree property.
const QUANTITIES: [(Quantity, &str); 9] = [
    (Quantity::PixelClock, "clock-frequency"),
    (Quantity::HActive, "hactive"),
    (Quantity::HFrontPorch, "hfront-porch"),
    (Quantity::HSync, "hsync-len"),
    (Quantity::HBackPorch, "hback-porch"),
    (Quantity::VActive, "vactive"),
    (Quantity::VFrontPorch, "vfront-porch"),
    (Quantity::VSync, "vsync-len"),
    (Quantity::VBackPorch, "vback-porch"),
];

fn kernel(path: &str) -> PathBuf {
    tools_dir().join("linux").join(path)
}

fn read(path: &str) -> String {
    std::fs::read_to_string(kernel(path))
        .unwrap_or_else(|error| panic!("{path}: {error}; run tests/run --full"))
}

/// Everything in a kernel file that matches `pattern`.
fn cut(path: &str, pattern: &str) -> String {
    Regex::new(pattern)
        .unwrap()
        .find_iter(&read(path))
        .map(|found| format!("{}\n", found.as_str()))
        .collect()
}

fn values(panel: &Resolved) -> [i64; 9] {
    QUANTITIES.map(|(quantity, _)| quantity.of(&panel.timing))
}

/// Each timing of each compatible, as compiled.
fn compiled(folder: &Sandbox) -> Vec<Value> {
    let definitions = [
        cut(
            "include/uapi/drm/drm_mode.h",
            r"(?m)^#define DRM_MODE_(FLAG_\wHSYNC|FLAG_\wVSYNC|CONNECTOR_\w+)\s.*",
        ),
        cut(
            "include/uapi/linux/media-bus-format.h",
            r"(?m)^#define MEDIA_BUS_FMT_.*",
        ),
        cut(
            "include/drm/drm_connector.h",
            r"(?ms)^enum drm_bus_flags \{.*?^\};",
        ),
        cut(
            "include/video/display_timing.h",
            r"(?ms)^(enum display_flags|struct (timing_entry|display_timing)) \{.*?^\};",
        ),
    ];
    let types = "panel_desc|drm_display_mode|display_timing";
    let variable =
        format!(r"static const struct (({types}) [\w\[\]]+|of_device_id platform_of_match\[\]) +=");
    let panels = format!(
        r"(?ms)^(struct panel_desc|{variable}) \{{.*?^\}};|^static struct panel_desc panel_dpi;"
    );
    folder
        .write("kernel.h", definitions.concat())
        .write("panels.h", cut(DRIVER, &panels));
    let oracle = root().join("tests/tests/import/oracle.c");
    folder
        .run("gcc", &["-I.", "-o", "oracle", oracle.to_str().unwrap()])
        .ok();
    folder
        .run(folder.path("oracle"), &[])
        .ok()
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

/// The bus of a `MEDIA_BUS_FMT_` code.
fn bus(code: u64) -> Option<Bus> {
    Some(match code {
        0 => return None,
        0x1009 => Bus::Rgb666,
        0x100a => Bus::Rgb888,
        0x1010 => Bus::Lvds(LvdsMapping::Jeida18),
        0x1011 => Bus::Lvds(LvdsMapping::Vesa24),
        0x1012 => Bus::Lvds(LvdsMapping::Jeida24),
        0x1015 => Bus::Rgb666Padded,
        0x1017 => Bus::Rgb565,
        0x101c => Bus::SerialRgb888,
        0x2001 => Bus::Gray8,
        _ => panic!("this test does not know the bus format {code:#x}"),
    })
}

#[test]
#[ignore = "needs gcc and the kernel source: run tests/run --full"]
fn every_descriptor_comes_back_out_as_the_kernel_has_it() {
    let folder = Sandbox::new();
    let run = folder
        .panel_gen(&[
            "import",
            kernel(DRIVER).to_str().unwrap(),
            "--out-dir",
            "out",
        ])
        .exits(0);
    assert_eq!(run.stderr, "");
    folder.panel_gen(&["lint", "out"]).ok();

    let (mut files, mut descriptors) = (HashMap::new(), HashSet::new());
    let mut dsi_panels = 0;
    for file in folder
        .list("out")
        .into_iter()
        .map(|name| format!("out/{name}"))
    {
        let Resolved { sheet, bus, .. } = resolve(&folder, &file, &[]);
        // These are in another table, which the oracle does not compile.
        if matches!(bus, Some(Bus::Dsi(1..=4))) {
            dsi_panels += 1;
            continue;
        }
        descriptors.insert(sheet.data.source.location.clone());
        files.insert(sheet.data.kernel_compatible.clone().unwrap(), (file, sheet));
    }
    assert_eq!(
        descriptors.len(),
        read(DRIVER)
            .matches("static const struct panel_desc ")
            .count()
    );
    let dsi_descriptors = read(DRIVER)
        .matches("static const struct panel_desc_dsi ")
        .count();
    assert_eq!(dsi_panels, dsi_descriptors);
    let timings = compiled(&folder);
    assert_eq!(
        timings.iter().filter(|timing| timing["index"] == 0).count(),
        files.len()
    );
    assert!(descriptors.len() >= 146);

    for expected in timings {
        let (file, sheet) = &files[expected["compatible"].as_str().unwrap()];
        let variant = &sheet.data.timing[expected["index"].as_u64().unwrap() as usize].variant;
        let panel = resolve(
            &folder,
            file,
            &Vec::from_iter(variant.as_deref().map(|name| ("variant", name))),
        );
        assert_eq!(json!(values(&panel)), expected["typ"], "{file}");
        for (index, level) in levels(&panel).into_iter().enumerate() {
            assert_ne!(
                expected["levels"][index],
                i32::from(!level),
                "{file}: polarity {index}"
            );
        }
        let unknown = Bus::Lvds(LvdsMapping::Unknown);
        assert_eq!(
            panel.bus.filter(|&bus| bus != unknown),
            bus(expected["bus"].as_u64().unwrap()),
            "{file}"
        );
        assert_eq!(
            json!(
                panel
                    .active_area
                    .map_or([0, 0], |size| [size.width.mm(), size.height.mm()])
            ),
            expected["size"],
            "{file}"
        );
        let delay = |symbol| {
            let rows = sheet.data.rows();
            let row = rows
                .into_iter()
                .find(|row| row.symbol.as_deref() == Some(symbol));
            row.map_or(0, |row| row.min.number().unwrap().whole().unwrap() as i64)
        };
        assert_eq!(
            json!(["prepare", "enable", "disable", "unprepare"].map(delay)),
            expected["delays"],
            "{file}"
        );

        // The ranges: a value just outside breaks a limit, and one at either end does not.
        for (index, (quantity, name)) in QUANTITIES
            .into_iter()
            .enumerate()
            .filter(|(_, (_, name))| !name.ends_with("active"))
        {
            let [Some(a), Some(b)] = ["min", "max"].map(|column| expected[column][index].as_i64())
            else {
                continue;
            };
            let bound = |relation| {
                let limits = panel
                    .rules
                    .limits
                    .iter()
                    .filter(|limit| limit.place.is_some())
                    .map(|limit| limit.constraint);
                let mut own = limits.filter(|limit| {
                    limit.quantity == quantity
                        && [relation, Relation::Exactly].contains(&limit.relation)
                });
                own.next().map(|limit| limit.bound_for(&panel.timing))
            };
            assert_eq!(
                [bound(Relation::AtLeast), bound(Relation::AtMost)],
                [Some(a.min(b)), Some(a.max(b))],
                "{file}: {name}"
            );
        }
    }
}

/// The timings that stand in the text of one device-tree file.
fn timings_in(text: &str) -> Vec<[i64; 9]> {
    let text = Regex::new(r"(?s)/\*.*?\*/|//[^\n]*")
        .unwrap()
        .replace_all(text, "");
    let typical = |node: &str, name: &str| {
        let cells = node
            .split(';')
            .find_map(|property| property.trim().strip_prefix(name)?.trim().strip_prefix('='));
        let cells = cells.unwrap_or_else(|| panic!("no {name} in {node}"));
        let cells: Vec<&str> = cells
            .split([' ', '\t', '<', '>', ','])
            .filter(|cell| !cell.is_empty())
            .collect();
        cells[cells.len() / 2].parse().unwrap()
    };
    text.split(['{', '}'])
        .filter(|node| node.contains("hactive"))
        .map(|node| QUANTITIES.map(|(_, name)| typical(node, name)))
        .collect()
}

#[test]
#[ignore = "needs the kernel source: run tests/run --full"]
fn every_timing_of_every_board_comes_back_out_or_is_reported() {
    let folder = Sandbox::new();
    let boards = folder
        .run(
            "grep",
            &[
                "-rl",
                "--include=*.dts*",
                "hactive",
                kernel("arch").to_str().unwrap(),
            ],
        )
        .ok();
    let (mut imported, mut reported) = (0, 0);
    for (index, board) in boards.lines().enumerate() {
        let out = index.to_string();
        let run = folder.panel_gen(&["import", board, "--out-dir", &out]);
        let panels: Vec<_> = folder
            .list(&out)
            .iter()
            .map(|name| values(&resolve(&folder, &format!("{out}/{name}"), &[])))
            .collect();
        assert_eq!(
            run.code,
            i32::from(panels.is_empty()),
            "{board}: {}",
            run.stderr
        );
        for timing in timings_in(&read(board)) {
            // Two boards have a placeholder of 50 kHz, which is under one frame in twenty seconds.
            if timing[0] <= 50_000 {
                let why = if timing[0] == 0 {
                    "its pixel clock is 0"
                } else {
                    "too small"
                };
                assert!(run.stderr.contains(why), "{board}: {}", run.stderr);
                reported += 1;
            } else {
                assert!(
                    panels.contains(&timing),
                    "{board}: {timing:?} is not in {panels:?}"
                );
                imported += 1;
            }
        }
    }
    assert!(
        imported >= 120 && (1..20).contains(&reported),
        "{imported} imported, {reported} reported"
    );
}
