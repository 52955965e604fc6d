//! What the programs share: test panels, and just enough of Linux to report to the test.
#![no_std]

use core::arch::asm;

use panel_core::{Active, Edge, Panel};
use panel_macros::panel;

pub const VGA: Panel = panel!(TCG104VGLABANN);
pub const SVGA: Panel = panel!(TCG121SVLPBANN);

const fn wired(hsync: Active, vsync: Active, de: Active, sample_edge: Edge) -> Panel {
    let mut panel = VGA;
    panel.polarity.hsync = hsync;
    panel.polarity.vsync = vsync;
    panel.polarity.de = de;
    panel.polarity.sample_edge = sample_edge;
    panel
}

pub const HSYNC_HIGH: Panel = wired(Active::High, Active::Low, Active::High, Edge::Falling);
pub const VSYNC_HIGH: Panel = wired(Active::Low, Active::High, Active::High, Edge::Falling);
pub const DE_LOW: Panel = wired(Active::Low, Active::Low, Active::Low, Edge::Falling);
pub const SAMPLES_RISING: Panel = wired(Active::Low, Active::Low, Active::High, Edge::Rising);

/// An array of each test panel, converted.
#[macro_export]
macro_rules! each_panel {
    ($convert:ident) => {{
        use $crate::*;
        [
            panel_core::$convert!(SVGA),
            panel_core::$convert!(VGA),
            panel_core::$convert!(HSYNC_HIGH),
            panel_core::$convert!(VSYNC_HIGH),
            panel_core::$convert!(DE_LOW),
            panel_core::$convert!(SAMPLES_RISING),
        ]
    }};
}

fn system_call(number: u32, [a, b, c, d, e, f]: [u32; 6]) {
    // The number goes in r7, which the compiler keeps for itself.
    unsafe {
        asm!("push {{r7}}", "mov r7, {}", "svc 0", "pop {{r7}}", in(reg) number,
            inout("r0") a => _, in("r1") b, in("r2") c, in("r3") d, in("r4") e, in("r5") f);
    }
}

/// Puts a page of plain memory at an address.
pub fn map_page(address: u32) {
    const READ_WRITE: u32 = 0x3;
    const PRIVATE_FIXED_ANONYMOUS: u32 = 0x32;
    system_call(
        192,
        [
            address,
            4096,
            READ_WRITE,
            PRIVATE_FIXED_ANONYMOUS,
            u32::MAX,
            0,
        ],
    );
}

/// Writes words to standard output.
pub fn report(words: &[u32]) {
    system_call(
        4,
        [1, words.as_ptr() as u32, size_of_val(words) as u32, 0, 0, 0],
    );
}

pub fn exit(status: u32) -> ! {
    loop {
        system_call(1, [status; 6]);
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    exit(101)
}
