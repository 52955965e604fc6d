//! The target `circuitpython`.

mod full;

use super::*;

#[test]
fn what_the_firmware_cannot_make_is_refused() {
    let syncs = usual("Rgb565").replace("vsync: ActiveLow", "vsync: ActiveHigh");
    generate(&board(&syncs, ""), "circuitpython")
        .exits(1)
        .says("the polarity of HSYNC");
    let folder = board(&usual("Rgb565"), "");
    folder.write("own.ron", folder.read("own.ron").replace("(480,", "(488,"));
    generate(&folder, "circuitpython")
        .exits(1)
        .says("a multiple of 16 pixels");
}
