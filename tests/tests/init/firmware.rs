//! The sequence in programs that real compilers build.

use panel_gen_tests::Sandbox;

use crate::{COMMANDS, block, panel_with};

/// Declares the table as the header's comment says, and prints it.
const PRINTER: &str = r#"#include <stdint.h>
#include <stdio.h>
#include "my040.h"

static const struct {
    uint8_t command;
    uint16_t delay_ms, length;
    uint8_t data[MY040_INIT_MAX_DATA];
} init[] = MY040_INIT_TABLE;

int main(void) {
    printf("%d of %d, 3-wire %d\n", (int)(sizeof init / sizeof *init), (int)MY040_INIT_COUNT,
           (int)MY040_INIT_SPI_3_WIRE);
    for (int row = 0; row < (int)MY040_INIT_COUNT; row++) {
        printf("%02X", init[row].command);
        for (int at = 0; at < init[row].length; at++) printf(" %02X", init[row].data[at]);
        printf(" +%d\n", init[row].delay_ms);
    }
    return 0;
}
"#;

#[test]
fn a_c_program_reads_the_same_bytes_from_the_table() {
    let folder = Sandbox::new();
    folder
        .write("a.ron", panel_with(&block(COMMANDS)))
        .write("print.c", PRINTER);
    let generate = ["generate", "a.ron", "--target", "c", "--out-dir", "."];
    folder.panel_gen(&generate).clean();
    let strict = ["-std=c99", "-Wall", "-Wextra", "-Werror", "-pedantic"];
    folder
        .run("cc", &[&strict[..], &["print.c", "-o", "print"]].concat())
        .clean();
    assert_eq!(
        folder.run(folder.path("print"), &[]).clean(),
        "7 of 7, 3-wire 1\nFF 77 01 00 00 10 +0\nC0 3B 00 +0\nC1 0C 06 +0\nC3 00 +0\n3A 60 +0\n\
         11 +300\n29 +0\n"
    );
}

mod full {
    use std::fs;

    use panel_gen_tests::{Consumer, Run, root, tools_dir};

    use crate::{COMMANDS, block, panel_with};

    /// `@` stands for what it keeps of the panel besides the timing.
    const FIRMWARE: &str = r#"#![no_std]
#![no_main]

const LCD: panel_core::Panel = panel_macros::panel!("a.ron");

#[no_mangle]
fn _start() -> ! {
    core::hint::black_box((LCD.timing.h.active, const { LCD.timing }, @));
    loop {}
}

#[panic_handler]
fn halt(_: &core::panic::PanicInfo) -> ! {
    loop {}
}
"#;

    #[test]
    #[ignore = "needs a Cortex-M toolchain: run tests/run --full"]
    fn a_sequence_takes_flash_only_where_it_is_used() {
        let consumer = Consumer::new();
        let folder = &consumer.folder;
        let image = |fields: &str, used: &str| {
            folder
                .write("a.ron", panel_with(fields))
                .write("src/main.rs", FIRMWARE.replace('@', used));
            let mut cargo = folder.command(tools_dir().join("firmware/cargo"));
            cargo
                .env("CARGO_TARGET_DIR", root().join("target/consumers"))
                .env_remove("RUSTFLAGS")
                .args(["rustc", "--offline", "--target", "thumbv7em-none-eabihf"])
                .args(["--", "-Copt-level=s", "-Cstrip=symbols"])
                .arg(format!("--emit=link={}", folder.path("image").display()));
            Run::of(&mut cargo).ok();
            fs::read(folder.path("image")).unwrap()
        };
        let bank_select = [0x77, 0x01, 0x00, 0x00, 0x10];
        let has_sequence = |image: &[u8]| image.windows(5).any(|bytes| bytes == bank_select);
        let (absent, unused) = (image("", "()"), image(&block(COMMANDS), "()"));
        assert!(absent == unused && !has_sequence(&unused));
        assert!(has_sequence(&image(&block(COMMANDS), "LCD.init")));
    }
}
