//! Shows a grey ramp inside a one-pixel white border. The clock tree, the timing, the polarities
//! and the power sequence all come from `board.ron`.
#![no_std]
#![no_main]

use core::sync::atomic::{AtomicU8, Ordering};

use cortex_m::delay::Delay;
use embassy_stm32::gpio::{AfType, Flex, Level, Output, OutputType, Speed};
use embassy_stm32::ltdc::{self, Ltdc, LtdcLayer, LtdcLayerConfig, PixelFormat};
use embassy_stm32::peripherals::LTDC;
use embassy_stm32::rcc::{Pll, PllDiv, PllMul, PllPreDiv, PllSource};
use panel_core::{Action, Panel, Step, embassy_ltdc_config};
use panel_macros::panel;

const LCD: Panel = panel!("board.ron");
const WIDTH: u16 = LCD.timing.h.active;
const HEIGHT: u16 = LCD.timing.v.active;

/// The internal oscillator, which clocks both the core and PLL3.
const HSI_HZ: u32 = 64_000_000;

const PIXEL_PLL: Pll = {
    let clocking = LCD.clocking.unwrap();
    assert!(clocking.source.unwrap().hz() == HSI_HZ);
    Pll {
        source: PllSource::HSI,
        prediv: PllPreDiv::from_bits(clocking.setting("PLL3M").unwrap() as u8),
        mul: PllMul::from_bits(clocking.setting("PLL3N").unwrap() as u16 - 1),
        fracn: None,
        divp: None,
        divq: None,
        divr: Some(PllDiv::from_bits(
            clocking.setting("PLL3R").unwrap() as u8 - 1,
        )),
    }
};

/// The waits before the signals, with the time that the rail may take to rise, and before the
/// backlight.
const WAIT_US: (u32, u32) = match LCD.power.on {
    [
        Step {
            action: Action::Supply(_),
            ..
        },
        Step {
            action: Action::Signals,
            min_wait: Some(signals),
            ..
        },
        Step {
            action: Action::Backlight,
            min_wait: Some(backlight),
            ..
        },
    ] => (
        LCD.supplies[0].rise.max.unwrap().us() + signals.us(),
        backlight.us(),
    ),
    _ => panic!("this board switches one rail, then the signals, then the backlight"),
};

const LAYER: LtdcLayerConfig = LtdcLayerConfig {
    layer: LtdcLayer::Layer1,
    pixel_format: PixelFormat::L8,
    window_x0: 0,
    window_x1: WIDTH,
    window_y0: 0,
    window_y1: HEIGHT,
};

const FRAME_BYTES: usize = LCD.framebuffer_bytes(8) as usize;
static FRAME: [AtomicU8; FRAME_BYTES] = [const { AtomicU8::new(0) }; FRAME_BYTES];

embassy_stm32::bind_interrupts!(struct Irqs {
    LTDC => ltdc::InterruptHandler<LTDC>;
});

/// Hands pins to the LTDC. A pin that cannot carry its signal does not compile.
macro_rules! ltdc_pins {
    ($($signal:ident: $pin:expr),* $(,)?) => {
        [$({
            let function = ltdc::$signal::<LTDC>::af_num(&*$pin);
            let mut pin = Flex::new($pin);
            pin.set_as_af_unchecked(function, AfType::output(OutputType::PushPull, Speed::High));
            pin
        }),*]
    };
}

fn draw() {
    for (y, line) in (0..HEIGHT).zip(FRAME.chunks(WIDTH.into())) {
        for (x, pixel) in (0..WIDTH).zip(line) {
            let border = x == 0 || y == 0 || x == WIDTH - 1 || y == HEIGHT - 1;
            pixel.store(
                if border { u8::MAX } else { (x % 256) as u8 },
                Ordering::Relaxed,
            );
        }
    }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut config = embassy_stm32::Config::default();
    config.rcc.pll3 = Some(PIXEL_PLL);
    let p = embassy_stm32::init(config);
    let mut delay = Delay::new(cortex_m::Peripherals::take().unwrap().SYST, HSI_HZ);
    let mut supply = Output::new(p.PF0, Level::Low, Speed::Low);
    let mut backlight = Output::new(p.PF1, Level::Low, Speed::Low);
    let mut ltdc = Ltdc::new(p.LTDC);
    draw();

    ltdc.init(&embassy_ltdc_config!(LCD));
    ltdc.init_layer(&LAYER, None);
    embassy_futures::block_on(ltdc.set_buffer(LAYER.layer, FRAME.as_ptr().cast())).unwrap();

    supply.set_high();
    delay.delay_us(WAIT_US.0);
    // The panel's six bits of each colour go to the LTDC's top six.
    let _pins = ltdc_pins![
        ClkPin: p.PG7, HsyncPin: p.PC6, VsyncPin: p.PA4, DePin: p.PF10,
        R2Pin: p.PC10, R3Pin: p.PB0, R4Pin: p.PA5, R5Pin: p.PC0, R6Pin: p.PB1, R7Pin: p.PG6,
        G2Pin: p.PA6, G3Pin: p.PG10, G4Pin: p.PB10, G5Pin: p.PB11, G6Pin: p.PC7, G7Pin: p.PD3,
        B2Pin: p.PD6, B3Pin: p.PG11, B4Pin: p.PE12, B5Pin: p.PA3, B6Pin: p.PB8, B7Pin: p.PB9,
    ];
    delay.delay_us(WAIT_US.1);
    backlight.set_high();
    loop {
        cortex_m::asm::wfi();
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    cortex_m::asm::udf()
}
