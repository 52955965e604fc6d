/* Made-up panels, written in the ways that panel-simple.c allows. */
#include <drm/drm_panel.h>

#define WIDTH \
	640

static struct panel_desc panel_dpi;

static const struct display_timing acme_ranges_timing = {
	.pixelclock = { 20000000, 30500000, 40000000 },
	.hactive = { 800, 800, 800 },
	.hfront_porch = { 0, 0, 100 },
	.hback_porch = { 70, 30, 1 }, /* descends } */
	.hsync_len = { .min = 1, .typ = 0x29, .max = 70U },
	.vactive = { 480, 480, 480 },
	.vfront_porch = { 9, 7, 40 },
	.vback_porch = { 20, 20, 20 },
	.vsync_len = { 1, 2, 3 },
	.flags = DISPLAY_FLAGS_HSYNC_HIGH | DISPLAY_FLAGS_VSYNC_LOW |
		 DISPLAY_FLAGS_DE_LOW | DISPLAY_FLAGS_PIXDATA_POSEDGE,
};

static const struct panel_desc acme_ranges = {
	.timings = &acme_ranges_timing,
	.num_timings = 1,
	.bpc = 8,
	.size = { .width = 150, .height = 90 },
	.delay = { .prepare = 12, .enable = 2 * (50 + 10), .disable = 7, .unprepare = 400, .hpd_absent = 9 },
	.bus_format = MEDIA_BUS_FMT_RGB888_1X24,
	.bus_flags = DRM_BUS_FLAG_PIXDATA_DRIVE_NEGEDGE | DRM_BUS_FLAG_SHARP_SIGNALS,
	.connector_type = DRM_MODE_CONNECTOR_DPI,
};

static const struct drm_display_mode acme_modes[] = {
	{ // 60 Hz
		.clock = 6240,
		.hdisplay = 320, .hsync_start = 320 + 30, .hsync_end = 320 + 30, .htotal = 320 + 30 + 50,
		.vdisplay = 240, .vsync_start = 240 + 5, .vsync_end = 240 + 5 + 3, .vtotal = 260,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_PVSYNC,
	}, {
		.clock = 5200,
		.hdisplay = 320, .hsync_start = 340, .hsync_end = 350, .htotal = 400,
		.vdisplay = 240, .vsync_start = 245, .vsync_end = 248, .vtotal = 260,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_PVSYNC,
	},
};

static const struct panel_desc acme_grey = {
	.modes = acme_modes,
	.num_modes = ARRAY_SIZE(acme_modes),
	.bus_format = MEDIA_BUS_FMT_Y8_1X8,
	.bus_flags = DRM_BUS_FLAG_DE_HIGH | DRM_BUS_FLAG_PIXDATA_SAMPLE_NEGEDGE,
};

static const struct panel_desc acme_serial = {
	.modes = &acme_modes[0],
	.num_modes = 1,
	.bus_format = MEDIA_BUS_FMT_RGB888_3X8,
};

static const struct drm_display_mode acme_macro_mode = {
	.clock = 25000,
	.hdisplay = WIDTH + BORDER,
};

static const struct panel_desc acme_macro = { .modes = &acme_macro_mode, .num_modes = 1 };

static const struct panel_desc acme_branches = {
#ifdef CONFIG_SLOW
	.modes = &acme_modes[1],
#else
	.modes = &acme_modes[0],
#endif
	.num_modes = 1,
};

static const struct panel_desc acme_edid = { .bpc = 6 };

static const struct panel_desc_dsi acme_dsi = { .desc = { .modes = acme_modes, .num_modes = 1 }, .lanes = 4 };

static const struct of_device_id platform_of_match[] = {
	{ .compatible = "acme,r800", .data = &acme_ranges },
	{ .compatible = "other,r800", .data = &acme_ranges },
#ifdef CONFIG_GREY
	{ .compatible = "acme,grey-3.5", .data = &acme_grey },
#endif
	{ .compatible = "acme,macro", .data = &acme_macro },
	{ .compatible = "panel-dpi", .data = &panel_dpi },
	{ /* sentinel */ }
};
