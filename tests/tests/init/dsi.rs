//! A sequence on MIPI DSI, from a vendor's file to firmware.

use panel_gen_tests::{Consumer, Sandbox};

use crate::panel_with;

/// Two generic writes, two DCS writes and one of no stated kind, and two at power-off.
const CODE: &str = "
void off() { DCS_Short_Write_NP(0x28); Delay(20); DCS_Short_Write_NP(0x10); }
void on() {
    Generic_Long_Write_3P(0xB9, 0xF1, 0x12, 0x83); Generic_Short_Write_1P(0xCC, 0x0B);
    WriteReg(0x36, 0x08); DCS_Short_Write_NP(0x11); Delay(250); DCS_Short_Write_NP(0x29);
}";

fn dsi_panel() -> String {
    let parallel =
        "bus: Rgb666, hsync: ActiveLow, vsync: ActiveLow, de: ActiveHigh, sample_edge: Rising";
    panel_with("").replace(parallel, "bus: Dsi(2)")
}

fn import(folder: &Sandbox) {
    folder.write("code.c", CODE).write("a.ron", dsi_panel());
    let printed = folder
        .panel_gen(&["import", "--init", "code.c", "--into", "a.ron"])
        .clean();
    assert_eq!(
        printed,
        "Wrote a.ron: 5 commands for the ST7703, on MIPI DSI, and 2 at power-off\n"
    );
}

#[test]
fn a_c_program_gets_each_packet_s_data_type_and_the_exit_sequence() {
    let folder = Sandbox::new();
    import(&folder);
    folder.write(
        "print.c",
        r#"#include <stdint.h>
        #include <stdio.h>
        #include "my040.h"
        struct row { uint8_t command; uint16_t delay_ms, length; uint8_t data[MY040_INIT_MAX_DATA], type; };
        static const struct row on[] = MY040_INIT_TABLE, off[] = MY040_EXIT_TABLE;
        int main(void) {
            for (int at = 0; at < (int)MY040_INIT_COUNT; at++) printf("%02X:%02X ", on[at].type, on[at].command);
            for (int at = 0; at < (int)MY040_EXIT_COUNT; at++) printf("-%02X+%d ", off[at].command, off[at].delay_ms);
            return !MY040_INIT_DSI;
        }
        "#,
    );
    folder
        .panel_gen(&["generate", "a.ron", "--target", "c", "--out-dir", "."])
        .ok();
    folder
        .run(
            "cc",
            &["-Wall", "-Wextra", "-Werror", "print.c", "-o", "print"],
        )
        .clean();
    assert_eq!(
        folder.run(folder.path("print"), &[]).clean(),
        "29:B9 23:CC 15:36 05:11 05:29 -28+20 -10+0 "
    );
}

#[test]
fn the_macro_and_the_reports_carry_the_kinds_and_say_which_is_assumed() {
    let consumer = Consumer::new();
    let folder = &consumer.folder;
    import(folder);
    folder.write(
        "src/main.rs",
        r#"const LCD: panel_core::Panel = panel_macros::panel!("a.ron");
        fn main() {
            let init = LCD.init.unwrap();
            let kinds: Vec<_> = init.commands.iter().map(|it| it.packet.unwrap()).collect();
            let is_said = LCD.assumptions.iter().any(|it| it.contains("DCS packets for 1 of"));
            println!("{:?} {kinds:?} {} {is_said}", init.bus, init.exit.len());
        }"#,
    );
    assert_eq!(
        consumer.cargo(&["run"]).ok(),
        "Dsi [Generic, Generic, Dcs, Dcs, Dcs] 2 true\n"
    );
    let html = ["generate", "a.ron", "--target", "html", "-o", "-"];
    for report in [&["show", "a.ron"][..], &html] {
        let text = folder.panel_gen(report).ok();
        assert!(
            ["generic", "DCS, assumed", "At power-off"]
                .iter()
                .all(|it| text.contains(it))
        );
    }
}

#[test]
fn a_sequence_goes_on_a_bus_that_its_panel_has() {
    let import = |code: &str, panel: String, more: &[&str]| {
        let folder = Sandbox::new();
        folder.write("code.c", code).write("a.ron", panel);
        folder.panel_gen(&[&["import", "--init", "code.c", "--into", "a.ron"], more].concat())
    };
    let plain = "WriteComm(0x11); WriteComm(0x29);";
    import(plain, dsi_panel(), &[])
        .exits(0)
        .says("assumed to be MIPI DSI");
    import(plain, dsi_panel(), &["--init-bus", "dsi"]).clean();
    import(CODE, panel_with(""), &[])
        .exits(0)
        .says("assumed to be 3-wire SPI");
    import(CODE, panel_with(""), &["--init-bus", "dsi"])
        .exits(1)
        .says("which the panel does not have");

    let on_spi = "init: (bus: Spi3Wire, source: \"a\", commands: [(command: 0x11, packet: Dcs)]),";
    let folder = Sandbox::new();
    folder.write("a.ron", panel_with(on_spi));
    folder
        .panel_gen(&["lint", "a.ron"])
        .exits(1)
        .says("no kinds of packet");
}
