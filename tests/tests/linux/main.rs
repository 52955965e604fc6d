//! The targets for Linux.

mod board;
mod driver;
mod full;
mod limits;
mod overlay;
mod text;
mod tree;

use panel_gen_tests::{Sandbox, root};

/// What is on the wire: whether HSYNC, VSYNC and DE are active high, and whether the panel samples on the falling edge.
type Wire = [bool; 4];

const KYOCERA: Wire = [false, false, true, true];

/// Every combination, so that neither an inverted flag nor a swapped pair can pass.
fn wires() -> impl Iterator<Item = Wire> {
    (0..16).map(|bits| [0, 1, 2, 3].map(|bit| bits >> bit & 1 == 1))
}

/// A 95 x 54 mm panel with one legal timing: 9.009 MHz, H 480/8/4/39, V 272/5/2/10. An empty `bus` is left out.
fn sheet(part: &str, bus: &str, [hsync, vsync, de, falling]: Wire) -> String {
    let [hsync, vsync, de] =
        [hsync, vsync, de].map(|high| if high { "ActiveHigh" } else { "ActiveLow" });
    let edge = if falling { "Falling" } else { "Rising" };
    let clock = if bus.starts_with("Serial") {
        "27.027"
    } else {
        "9.009"
    };
    let bus = if bus.is_empty() {
        String::new()
    } else {
        format!("bus: {bus},")
    };
    format!(
        r#"(
            format: 1, part: "{part}", resolution: (480, 272),
            interface: ({bus} hsync: {hsync}, vsync: {vsync}, de: {de}, sample_edge: {edge}),
            mechanics: (active_area_mm: ("95.04", "53.856")),
            timing: [(rows: [
                (of: Clock, exactly: "{clock}", unit: "MHz"),
                (of: HFrontPorch, exactly: 8, unit: "pixel"),
                (of: HSync, exactly: 4, unit: "pixel"),
                (of: HBackPorch, exactly: 39, unit: "pixel"),
                (of: VFrontPorch, exactly: 5, unit: "line"),
                (of: VSync, exactly: 2, unit: "line"),
                (of: VBackPorch, exactly: 10, unit: "line"),
            ])],
        )"#
    )
}

/// A folder that holds that panel as `mine.ron`.
fn with_sheet(bus: &str, wire: Wire) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("mine.ron", sheet("MINE", bus, wire));
    sandbox
}

fn board(panel: &str, device_tree: &str) -> String {
    format!(
        "(\n    format: 1,\n    panel: \"{panel}\",\n    device_tree: (\n{device_tree}\n    ),\n)\n"
    )
}

fn example(name: &str) -> String {
    root()
        .join("examples/boards")
        .join(name)
        .to_str()
        .unwrap()
        .to_owned()
}

/// Writes one target to standard output.
fn generate(sandbox: &Sandbox, target: &str, arguments: &[&str]) -> panel_gen_tests::Run {
    sandbox.panel_gen(&[&["generate", "--target", target, "-o", "-"], arguments].concat())
}

/// A made-up DSI panel with every kind of power step and of packet.
const DSI: &str = include_str!("dsi.ron");

/// The fields of a board that sends an ST7701S a short sequence on this bus. Linux's MIPI DBI
/// helpers would take its 0x0A for a read, and the data of its 0x2C for pixels.
fn st7701s(bus: &str) -> String {
    format!(
        r#"panel: "ST7701S", resolution: (480, 480), bus: Rgb666, clock: "16 MHz",
        init: (bus: {bus}, source: "made up",
            commands: [
                (command: 0x0A, data: [0x80, 1, 2, 3, 4, 5, 6, 0xFF]),
                (command: 0x2C, data: [0xA5], delay_ms: 30),
                (command: 0x11, delay_ms: 120),
                (command: 0x29),
            ],
            exit: [(command: 0x28), (command: 0x10, delay_ms: 40)],
        )"#
    )
}

/// A board file from its fields and those of its `device_tree`.
fn board_of(fields: &str, device_tree: &str) -> String {
    format!("(format: 1, {fields}, device_tree: ({device_tree}))")
}

/// A panel whose every text, the names of its rails and pins too, tries to become code.
fn hostile_sheet() -> String {
    let text = r#"*/ INJECTED \" \\\nINJECTED $(INJECTED) `INJECTED` ??/"#;
    let steps =
        format!(r#"Supply("{text}"), Supply("{text}+"), Supply("3"), High("{text}"), Low("dc")"#);
    let fields = format!(
        r#"format: 1, vendor: "{text}", power: (on: [{steps}]),
        init: (bus: Spi4Wire, source: "{text}", commands: [(command: 0x11), (command: 0x29)]),"#
    );
    sheet(text, "Rgb888", KYOCERA).replace("format: 1,", &fields)
}
