//! Builds `examples/firmware` and the programs in `probe/` for a Cortex-M7.

mod esp_hal;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use panel_gen_tests::{Run, root, tools_dir};

const TARGET: &str = "thumbv7em-none-eabihf";

fn home() -> PathBuf {
    tools_dir().join("firmware")
}

fn probe() -> PathBuf {
    root().join("tests/tests/firmware/probe")
}

/// The Cargo that `tests/setup/full-firmware.sh` provides, free of flags meant for the host.
fn cargo(package: &Path) -> Command {
    let mut command = Command::new(home().join("cargo"));
    command
        .current_dir(package)
        .env("CARGO_TARGET_DIR", home().join("target"))
        .env_remove("RUSTFLAGS");
    command.args(["--quiet", "--color=never"]);
    command
}

fn output(program: &str) -> PathBuf {
    home()
        .join("target")
        .join(TARGET)
        .join("release")
        .join(program)
}

fn build(program: &str) -> Run {
    static ESP_HAL_TYPES: LazyLock<PathBuf> = LazyLock::new(|| {
        let metadata = Run::of(cargo(&probe()).args(["metadata", "--format-version=1"])).json();
        let package = metadata["packages"]
            .as_array()
            .unwrap()
            .iter()
            .find(|package| package["name"] == "esp-hal");
        let manifest = Path::new(package.unwrap()["manifest_path"].as_str().unwrap());
        let path = home().join("esp_hal_types.rs");
        fs::write(&path, esp_hal::types(&manifest.with_file_name("src"))).unwrap();
        path
    });
    let arguments = ["build", "--release", "--target", TARGET, "--bin", program];
    Run::of(
        cargo(&probe())
            .env("ESP_HAL_TYPES", &*ESP_HAL_TYPES)
            .args(arguments),
    )
}

fn image(program: &str) -> Vec<u8> {
    build(program).ok();
    fs::read(output(program)).unwrap()
}

/// Runs a program under QEMU, and gives the words that it reports, `N` to a row.
fn reports<const N: usize>(program: &str) -> Vec<[u32; N]> {
    build(program).ok();
    let run = Command::new("qemu-arm")
        .arg(output(program))
        .output()
        .expect("tests/run --full installs QEMU");
    assert!(run.status.success(), "{run:?}");
    let words: Vec<u32> = run
        .stdout
        .chunks(4)
        .map(|word| u32::from_le_bytes(word.try_into().unwrap()))
        .collect();
    words.chunks(N).map(|row| row.try_into().unwrap()).collect()
}

fn holds(image: &[u8], text: &str) -> bool {
    image
        .windows(text.len())
        .any(|window| window == text.as_bytes())
}

#[test]
#[ignore = "needs a Cortex-M toolchain: run tests/run --full"]
fn the_example_links() {
    Run::of(cargo(&root().join("examples/firmware")).args(["build", "--release"])).ok();
    let elf = fs::read(output("firmware-example")).unwrap();
    let (machine, entry) = (elf[18], u32::from_le_bytes(elf[24..28].try_into().unwrap()));
    assert_eq!(machine, 40, "it is for Arm");
    assert_eq!(
        (entry >> 21, entry & 1),
        (0x0800_0000 >> 21, 1),
        "it starts in flash, in Thumb state"
    );
}

#[test]
#[ignore = "needs a Cortex-M toolchain: run tests/run --full"]
fn the_macro_gives_the_same_image_as_literals() {
    let (with_panel, with_literals) = (image("with_panel"), image("with_literals"));
    assert!(
        with_panel == with_literals,
        "{} bytes against {}",
        with_panel.len(),
        with_literals.len()
    );
}

#[test]
#[ignore = "needs a Cortex-M toolchain: run tests/run --full"]
fn a_field_takes_flash_only_where_it_is_used() {
    let (timing_only, with_pins) = (image("with_panel"), image("with_pins"));
    assert!(holds(&with_pins, "ENAB") && !holds(&timing_only, "ENAB"));
    const LCD: panel_core::Panel = panel_macros::panel!(TCG104VGLABANN);
    for unused in [
        LCD.part,
        LCD.document.unwrap(),
        LCD.assumptions[0],
        LCD.limits[0].text,
    ] {
        assert!(
            !holds(&timing_only, unused) && !holds(&with_pins, unused),
            "{unused}"
        );
    }
}

/// The panels are those of `each_panel!`: TCG121, TCG104, and TCG104 with each signal turned round.
#[test]
#[ignore = "needs a Cortex-M toolchain and QEMU: run tests/run --full"]
fn both_stm32_drivers_write_the_right_registers() {
    // SSCR, BPCR, AWCR and TWCR hold running sums minus one.
    // GCR starts with HSPOL, VSPOL, DEPOL and PCPOL.
    let registers = |h: [u32; 4], v: [u32; 4], polarity: u32| {
        let [sync, back, active, total] = [0, 1, 2, 3].map(|at| h[at] << 16 | v[at]);
        [sync, back, active, total, polarity << 28 | 0x2221]
    };
    let mut expected = vec![registers([127, 215, 1015, 1055], [3, 26, 626, 627], 0)];
    for polarity in [0b0000, 0b1000, 0b0100, 0b0010, 0b0001] {
        expected.push(registers([95, 143, 783, 799], [1, 33, 513, 524], polarity));
    }
    let reports = reports("registers");
    let (embassy, h7xx) = reports.split_at(expected.len());
    assert_eq!(embassy, expected);
    assert_eq!(h7xx, expected);
}

#[test]
#[ignore = "needs a Cortex-M toolchain and QEMU: run tests/run --full"]
fn esp_hal_gets_sums_idle_levels_and_the_driving_edge() {
    // The clock and HSYNC's position. For each axis: sync, sync + back porch, active, total.
    // Whether HSYNC, VSYNC and DE idle high, and whether data shifts on the rising edge.
    let vga = |[hsync, vsync, de, rising]: [u32; 4]| {
        [
            25_180_000, 0, 96, 144, 640, 800, 2, 34, 480, 525, hsync, vsync, de, rising,
        ]
    };
    let svga = [
        40_000_000, 0, 128, 216, 800, 1056, 4, 27, 600, 628, 1, 1, 0, 1,
    ];
    let serial = [
        24_000_000, 0, 120, 264, 1920, 2232, 2, 34, 480, 525, 1, 1, 0, 1,
    ];
    let polarities = [
        [1, 1, 0, 1],
        [0, 1, 0, 1],
        [1, 0, 0, 1],
        [1, 1, 1, 1],
        [1, 1, 0, 0],
    ]
    .map(vga);
    assert_eq!(
        reports("esp"),
        [&[svga], &polarities[..], &[serial]].concat()
    );
}

#[test]
#[ignore = "needs a Cortex-M toolchain and QEMU: run tests/run --full"]
fn fugit_and_embedded_graphics_get_rates_and_a_size() {
    // 25.18 MHz / (800 × 525) is 59.952 Hz, or 16 680 µs a frame.
    assert_eq!(
        reports("units"),
        [[25_180_000, 25_180_000, 59_952, 16_680, 640, 480]]
    );
}

#[test]
#[ignore = "needs a Cortex-M toolchain: run tests/run --full"]
fn a_timing_that_does_not_fit_is_a_compile_error() {
    build("misfits")
        .exits(101)
        .says("due to 7 previous errors")
        .says("the LTDC takes a horizontal total of 1 to 4096")
        .says("the LTDC cannot drive serial RGB")
        .says("the LTDC takes a vertical sync of 1 to 2048")
        .says("the ESP32-S3 takes a horizontal sync of 1 to 128")
        .says("esp-hal takes a vertical sync plus back porch of 1 to 255")
        .says("the nearest clock that esp-hal makes is outside the panel's limits");
}
