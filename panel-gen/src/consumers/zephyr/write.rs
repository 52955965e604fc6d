//! A Zephyr overlay for an STM32's LTDC or an i.MX RT's eLCDIF.

use panel_core::Bus;
use panel_core::hal::{Driver, Flags};
use panel_spec::board::ZephyrRelease;
use panel_spec::names::Named;
use panel_spec::resolve::Clocking;
use panel_spec::sheet::Step;
use panel_spec::timing::mhz;
use panel_spec::{Diagnostic, Resolved, clock};
use serde::Serialize;

use crate::consumers::common::hal::refusal;
use crate::consumers::common::pll::Stm32Pll;
use crate::consumers::common::properties;
use crate::page::board_wiring::{self, Field};
use crate::page::{Page, template};

#[derive(Serialize)]
struct Overlay {
    /// Such as `3.7 to 4.1`.
    releases: &'static str,
    node: String,
    width: u16,
    height: u16,
    wiring: Vec<String>,
    timing: Vec<String>,
    #[serde(flatten)]
    driver: DriverProperties,
}

/// What differs between the two drivers.
#[derive(Serialize)]
struct DriverProperties {
    is_ltdc: bool,
    compatible: &'static str,
    pixel_format: &'static str,
    bus_width: Option<u8>,
    pll: Option<PllNode>,
    #[serde(skip)]
    label: &'static str,
    #[serde(skip)]
    flags: Flags,
    #[serde(skip)]
    gpios: Vec<String>,
}

#[derive(Serialize)]
struct PllNode {
    #[serde(flatten)]
    dividers: Stm32Pll,
    source_label: &'static str,
    source: String,
    /// The name of PLLSAI's last divider.
    post_divider_property: &'static str,
}

/// Without `ext-sdram`, the LTDC's driver links its framebuffer into the chip's main RAM. That
/// has at most this much on an STM32F7 or H743.
const INTERNAL_RAM_BYTES: u64 = 512 << 10;
const WIRING_HINT: &str = "say what the controller drives with --wiring rgb565, rgb666 or rgb888";

pub(crate) fn render(page: &mut Page<'_>) -> Result<String, Diagnostic> {
    let (panel, tree) = (page.panel, &page.panel.device_tree);
    let hint = "name stm32h7-ltdc, stm32f7-ltdc or imxrt-elcdif, \
                or a file of your own with `driver: Ltdc` or `driver: Elcdif`";
    let Some(clocking) = &panel.clocking else {
        let message = "Zephyr's drivers differ in polarities and clocks, so it needs a controller";
        return Err(Diagnostic::error(message).hint(hint));
    };
    let release = panel.board.zephyr.unwrap_or(ZephyrRelease::V4_4);
    let check = |driver: Driver| {
        let fit = driver.check(&panel.timing, panel.bus);
        fit.map_err(|misfit| refusal(misfit, &clocking.controller))
    };
    let driver = match clocking.driver() {
        Driver::Ltdc => check(Driver::Ltdc).and_then(|()| ltdc(page, clocking, release))?,
        Driver::Elcdif => check(Driver::Elcdif).and_then(|()| elcdif(page, clocking, release))?,
        Driver::Esp32s3 | Driver::Esp32p4 | Driver::RaspberryPi | Driver::Other => {
            let message = format!("no Zephyr driver is known for {}", clocking.controller);
            return Err(Diagnostic::error(message).hint(hint));
        }
    };
    page.warn_if_dark("this overlay", Vec::new());
    drop_backlight_order(page);
    let overlay = Overlay {
        releases: releases(release),
        node: properties::reference(tree.attach.as_deref().unwrap_or(driver.label)),
        width: panel.timing.h.active,
        height: panel.timing.v.active,
        wiring: [properties::pinctrl(&tree.pinctrl), driver.gpios.clone()].concat(),
        timing: timing(panel, driver.flags),
        driver,
    };
    page.render(template!("zephyr.overlay.tera"), &overlay)
}

/// The releases that get the same overlay as this one.
fn releases(release: ZephyrRelease) -> &'static str {
    let families = [
        (ZephyrRelease::V4_4, "4.4 and later"),
        (ZephyrRelease::V4_3, "4.3"),
        (ZephyrRelease::V4_2, "4.2"),
    ];
    let family = families.into_iter().find(|(first, _)| release >= *first);
    family.map_or("3.7 to 4.1", |(_, name)| name)
}

fn timing(panel: &Resolved, flags: Flags) -> Vec<String> {
    let mut numbers = properties::timing(panel);
    numbers.retain(|number| !["hactive", "vactive"].contains(&number.name));
    let bits = flags.write(&panel.polarity);
    let bits = [bits.hsync, bits.vsync, bits.de, bits.clock];
    for (mut property, bit) in properties::polarity(panel).into_iter().zip(bits) {
        property.value = bit.into();
        numbers.push(property);
    }
    properties::lines(&numbers)
}

fn backlight_gpio(panel: &Resolved, property: &str) -> Option<String> {
    let gpio = panel.device_tree.backlight.as_ref()?.enable_gpio.as_ref()?;
    Some(properties::gpio(property, gpio))
}

/// Both drivers raise their backlight line when they start, before any signal runs.
fn drop_backlight_order(page: &mut Page<'_>) {
    let backlight = page.panel.device_tree.backlight.as_ref();
    let has_line = backlight.is_some_and(|backlight| backlight.enable_gpio.is_some());
    let mut steps = page.panel.power.on.iter();
    if has_line && steps.any(|wait| wait.action == Step::Backlight) {
        page.must(
            "Zephyr switches the backlight on before the signals start, against the datasheet.",
        );
    }
}

fn unsupported(bus: Bus) -> Diagnostic {
    Diagnostic::error(format!("Zephyr's driver cannot put out {}", bus.name())).hint(WIRING_HINT)
}

fn ltdc(
    page: &mut Page<'_>,
    clocking: &Clocking,
    release: ZephyrRelease,
) -> Result<DriverProperties, Diagnostic> {
    let panel = page.panel;
    match panel.wiring.or(panel.bus) {
        None | Some(Bus::Rgb565 | Bus::Rgb666 | Bus::Rgb666Padded | Bus::Rgb888) => {}
        Some(bus) => return Err(unsupported(bus)),
    }
    let frame_bytes = panel.timing.framebuffer_bytes(16);
    if frame_bytes > INTERNAL_RAM_BYTES {
        page.must(format!(
            "Give the node `ext-sdram`, unless the board's tree has: a frame takes {} KiB.",
            frame_bytes.div_ceil(1024)
        ));
    }
    board_wiring::drop_all_but(page, &[Field::EnableGpio, Field::BacklightGpio]);
    let enable = panel.device_tree.enable_gpio.as_ref();
    let enable = enable.map(|gpio| properties::gpio("disp-on-gpios", gpio));
    let backlight = backlight_gpio(panel, "bl-ctrl-gpios");
    Ok(DriverProperties {
        is_ltdc: true,
        compatible: "st,stm32-ltdc",
        pixel_format: "RGB_888",
        bus_width: None,
        pll: pll_node(page, clocking, release),
        label: "ltdc",
        flags: Flags::LTDC,
        gpios: enable.into_iter().chain(backlight).collect(),
    })
}

/// `None` where the driver sets the PLL itself, or its dividers are not known.
fn pll_node(page: &mut Page<'_>, clocking: &Clocking, release: ZephyrRelease) -> Option<PllNode> {
    if clocking.is_fixed_by_zephyr() {
        return None;
    }
    let (Some(dividers), Some(source)) = (Stm32Pll::of(clocking), clocking.source_hz) else {
        let clock = mhz(page.panel.timing.pixel_clock.hz());
        let message = format!("the overlay sets no PLL, so the board's own tree must make {clock}");
        let hint = "with a built-in STM32 controller and --source-clock, it sets the PLL";
        page.warnings.push(Diagnostic::warning(message).hint(hint));
        return None;
    };
    page.warnings.extend(dividers.shared_divider(page.panel));
    // No crystal of an STM32 is as fast as the H7's internal oscillator.
    let is_internal = source == 64_000_000;
    Some(PllNode {
        dividers,
        source_label: if is_internal { "clk_hsi" } else { "clk_hse" },
        source: mhz(source),
        post_divider_property: if release >= ZephyrRelease::V4_4 {
            "post-div-r"
        } else {
            "div-divr"
        },
    })
}

fn elcdif(
    page: &mut Page<'_>,
    clocking: &Clocking,
    release: ZephyrRelease,
) -> Result<DriverProperties, Diagnostic> {
    let panel = page.panel;
    let bus_width = match panel.wiring.or(panel.bus) {
        Some(bus @ (Bus::Rgb565 | Bus::Rgb666 | Bus::Rgb888)) => bus.bits_per_pixel(),
        Some(bus) => return Err(unsupported(bus)),
        None => {
            let message = "eLCDIF needs the width of the bus, and the file gives none";
            return Err(Diagnostic::error(message).hint(WIRING_HINT));
        }
    };
    if !clocking.is_fixed_by_zephyr() {
        page.warnings.push(unjudged_clock(panel, clocking));
    }
    board_wiring::drop_all_but(page, &[Field::BacklightGpio]);
    let backlight = backlight_gpio(panel, "backlight-gpios");
    if backlight.is_none() && release < ZephyrRelease::V4_2 {
        let message = format!(
            "Zephyr {release} requires `backlight-gpios`, so the board's own tree must give it"
        );
        let hint = "the overlay has it if the board file gives `device_tree.backlight.enable_gpio`";
        page.warnings.push(Diagnostic::warning(message).hint(hint));
    }
    Ok(DriverProperties {
        is_ltdc: false,
        compatible: "nxp,imx-elcdif",
        // With a format that it does not take, the driver starts with a timing of zeros.
        pixel_format: match (bus_width, release >= ZephyrRelease::V4_3) {
            (16, true) => "RGB_565",
            (16, false) => "BGR_565",
            (_, true) => "RGB_888",
            (_, false) => "ARGB_8888",
        },
        bus_width: Some(bus_width),
        pll: None,
        label: "lcdif",
        flags: Flags::ELCDIF,
        gpios: backlight.into_iter().collect(),
    })
}

/// For a user's controller that is not the RT10xx, whose clock code may be another.
fn unjudged_clock(panel: &Resolved, clocking: &Clocking) -> Diagnostic {
    let asked = panel.timing.pixel_clock.hz();
    let made = clock::zephyr_imxrt(asked).map_or("no proper clock".to_owned(), mhz);
    Diagnostic::warning(format!(
        "the clock that Zephyr makes on {} is not known; on an RT1050 or RT1060 it makes {made} \
         of {}",
        clocking.controller,
        mhz(asked)
    ))
    .hint("for those chips, name the controller imxrt-elcdif")
}
