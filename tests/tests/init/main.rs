//! Init sequences: importing one, the lint, and what firmware gets.

mod firmware;
mod import;
mod lint;

/// A panel of 480 by 480 that agrees with [`COMMANDS`]. `@` stands for further fields.
const PANEL: &str = r#"// A made-up module (with a bracket in this comment.
(
    format: 1,
    part: "MY040",
    resolution: (480, 480), interface: (
        bus: Rgb666, hsync: ActiveLow, vsync: ActiveLow, de: ActiveHigh, sample_edge: Rising),
    timing: [(
        modes: [SyncDe],
        rows: [
            (of: Clock,       typ: "16", unit: "MHz"),
            (of: HSync,       typ: "8",  unit: "clock"),
            (of: HBackPorch,  typ: "30", unit: "clock"),
            (of: HFrontPorch, typ: "10", unit: "clock"),
            (of: VSync,       typ: "4",  unit: "line"),
            (of: VBackPorch,  typ: "12", unit: "line"),
            (of: VFrontPorch, typ: "6",  unit: "line"),
        ],
    )],
@)
"#;

/// One to a line, from line 20 of the panel's file.
const COMMANDS: &str = "\
(command: 0xFF, data: [0x77, 0x01, 0x00, 0x00, 0x10]),
(command: 0xC0, data: [0x3B, 0x00]),
(command: 0xC1, data: [0x0C, 0x06]),
(command: 0xC3, data: [0x00]),
(command: 0x3A, data: [0x60]),
(command: 0x11, delay_ms: 300),
(command: 0x29),
";

fn block(commands: &str) -> String {
    format!("init: (bus: Spi3Wire, source: \"made up\", commands: [\n{commands}]),\n")
}

fn panel_with(fields: &str) -> String {
    PANEL.replace('@', fields)
}
