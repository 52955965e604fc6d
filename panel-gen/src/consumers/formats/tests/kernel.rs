//! The modes of Linux's and U-Boot's panel drivers.

use super::*;

const MODE: &str = "#define HFP 16
#define FLAGS (DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_PVSYNC)
static const struct drm_display_mode acme_mode = {
    .clock = 25175, .hdisplay = 640, .hsync_start = 640 + HFP, .hsync_end = 640 + HFP + 96,
    .htotal = 800, .vdisplay = 480, .vsync_start = 490, .vsync_end = 492, .vtotal = 525,
    .flags = FLAGS, .width_mm = 115, .height_mm = 86,
};\n";

fn driver(more: &str) -> Result<Displays, Diagnostic> {
    read_text(&format!("{MODE}{more}"))
}

#[test]
fn a_mode_takes_its_bus_from_its_descriptor_or_its_driver() {
    assert_reads(driver(""), VGA_NUMBERS, "LH--");
    assert_eq!(only(driver("")).unwrap().size_mm, Some((115, 86)));
    let assigned = "int get(void) { connector->display_info.bus_flags = DRM_BUS_FLAG_DE_LOW; }";
    assert_reads(driver(assigned), VGA_NUMBERS, "LHL-");
    let described = "static const struct info acme = { .mode = &acme_mode, .lanes = 2,
            .bus_flags = DRM_BUS_FLAG_DE_HIGH | DRM_BUS_FLAG_PIXDATA_DRIVE_NEGEDGE };
        static const struct of_device_id ids[] = { { .compatible = \"acme,p\", .data = &acme }, \
        { } };
        int probe(void) { return mipi_dsi_attach(dsi); }";
    let found = driver(described).unwrap();
    assert!(found.displays[0].labels.contains(&"acme,p".to_owned()));
    assert_eq!(
        found.displays[0].timing.as_ref().unwrap().bus,
        Some(Bus::Dsi(2))
    );
    assert_reads(Ok(found), VGA_NUMBERS, "LHHL");
}

#[test]
fn flags_from_another_file_are_not_taken_as_none() {
    let hidden = MODE.replace(".flags = FLAGS", ".flags = ACME_FLAGS");
    assert_refused(
        only(read_text(&hidden)),
        "`ACME_FLAGS` is not a list of the kernel's own flags",
    );
}

#[test]
fn a_mode_may_be_a_macro_or_a_timing_with_typical_values() {
    let call =
        "struct drm_display_mode m = { DRM_MODE(\"vga\", DRM_MODE_TYPE_DRIVER, 25175, 640, 656,
        752, 800, 0, 480, 490, 492, 525, 0, DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC) };";
    assert_reads(read_text(call), VGA_NUMBERS, "LL--");
    let typical = "struct display_timing t = { .pixelclock.typ = 25175000, .hactive.typ = 640,
        .hfront_porch.typ = 16, .hsync_len.typ = 96, .hback_porch.typ = 48, .vactive.typ = 480,
        .vfront_porch.typ = 10, .vsync_len.typ = 2, .vback_porch.typ = 33,
        .flags = DISPLAY_FLAGS_DE_HIGH | DISPLAY_FLAGS_PIXDATA_POSEDGE };";
    assert_reads(read_text(typical), VGA_NUMBERS, "--HH");
}

#[test]
fn advice_is_in_positions_and_flags() {
    assert_eq!(
        advice(driver(""), Signal::HSync),
        [".htotal = 756,", "DRM_MODE_FLAG_PHSYNC /* in .flags */"]
    );
}

#[test]
fn every_table_of_a_driver_is_found_and_its_code_is_not() {
    let more = "static const struct display_timing ranges = { .hfront_porch = { 1, 2, 3 } };
        void fill(M *m) { m->hdisplay = width; m->hsync_start = width + 8; info.bus_flags = \
        mine; }";
    let displays = driver(more).unwrap().displays;
    let names: Vec<&str> = displays
        .iter()
        .map(|display| display.name.as_str())
        .collect();
    assert_eq!(names, ["acme_mode", "ranges"]);
    assert_eq!(levels(displays[0].timing.as_ref().unwrap()), "LH??");
}
