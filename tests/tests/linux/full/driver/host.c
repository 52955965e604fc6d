// SPDX-License-Identifier: GPL-2.0-only
/*
 * Display hardware that only keeps a log: a controller with a DSI host, GPIOs
 * and a PWM, and SPI and I2C controllers. Each line of the log has the name of
 * the node, the time in microseconds, and the event.
 *
 * Writing to a controller's file `cycle` sets the panel's mode and then
 * switches it off, through the kernel's own atomic helpers. A number above 0
 * makes that DSI packet fail.
 */

#include <linux/gpio/driver.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/pwm.h>
#include <linux/spi/spi.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_atomic_uapi.h>
#include <drm/drm_bridge.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_mipi_dsi.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_simple_kms_helper.h>

#define note(dev, format, ...) \
	pr_info("@ %pOFn %lld " format "\n", (dev)->of_node, \
		ktime_to_us(ktime_get()), ##__VA_ARGS__)

/* The three lines above these are sampled as an SPI bus, and not logged. */
enum { PLAIN_LINES = 13, SELECT = PLAIN_LINES, DATA, CLOCK_0 };
#define LINES 32

struct host {
	struct drm_device drm;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_bridge bridge;
	struct mipi_dsi_host dsi;
	struct gpio_chip gpio;
	unsigned long levels;
	bool is_lit;
	int packets_to_failure;
	char bits[900];
	size_t bit_count;
};

static void set_line(struct gpio_chip *chip, unsigned int line, int level)
{
	struct host *host = gpiochip_get_data(chip);

	if (test_bit(line, &host->levels) == !!level)
		return;
	change_bit(line, &host->levels);

	if (line < PLAIN_LINES) {
		note(chip->parent, "gpio%u %d", line, !!level);
	} else if (line >= CLOCK_0 && level && !test_bit(SELECT, &host->levels)) {
		if (host->bit_count < sizeof(host->bits))
			host->bits[host->bit_count++] = '0' + test_bit(DATA, &host->levels);
	} else if (line == SELECT && level && host->bit_count) {
		note(chip->parent, "bits %.*s", (int)host->bit_count, host->bits);
		host->bit_count = 0;
	}
}

static int drive_line(struct gpio_chip *chip, unsigned int line, int level)
{
	set_line(chip, line, level);
	return 0;
}

static int apply_pwm(struct pwm_chip *chip, struct pwm_device *pwm,
		     const struct pwm_state *state)
{
	struct host *host = pwmchip_get_drvdata(chip);
	bool is_lit = state->enabled && state->duty_cycle;

	if (host->is_lit != is_lit)
		note(host->drm.dev, "backlight %d", is_lit);
	host->is_lit = is_lit;
	return 0;
}

static const struct pwm_ops pwm_ops = { .apply = apply_pwm };

static int attach_dsi(struct mipi_dsi_host *dsi, struct mipi_dsi_device *device)
{
	note(dsi->dev, "attach %u %d %lx", device->lanes, device->format, device->mode_flags);
	return 0;
}

static int detach_dsi(struct mipi_dsi_host *dsi, struct mipi_dsi_device *device)
{
	note(dsi->dev, "detach");
	return 0;
}

static ssize_t send_dsi(struct mipi_dsi_host *dsi, const struct mipi_dsi_msg *msg)
{
	struct host *host = container_of(dsi, struct host, dsi);

	if (!--host->packets_to_failure)
		return -EIO;
	note(dsi->dev, "packet %s %02x %*phN", msg->flags & MIPI_DSI_MSG_USE_LPM ? "lp" : "hs",
	     msg->type, (int)msg->tx_len, msg->tx_buf);
	return msg->tx_len;
}

static const struct mipi_dsi_host_ops dsi_ops = {
	.attach = attach_dsi,
	.detach = detach_dsi,
	.transfer = send_dsi,
};

static void power_link(struct drm_bridge *bridge) { note(bridge->dev->dev, "link 1"); }
static void start_video(struct drm_bridge *bridge) { note(bridge->dev->dev, "video 1"); }
static void stop_video(struct drm_bridge *bridge) { note(bridge->dev->dev, "video 0"); }
static void drop_link(struct drm_bridge *bridge) { note(bridge->dev->dev, "link 0"); }

static const struct drm_bridge_funcs bridge_funcs = {
	.pre_enable = power_link,
	.enable = start_video,
	.disable = stop_video,
	.post_disable = drop_link,
};

static const struct drm_plane_funcs plane_funcs = {
	.destroy = drm_plane_cleanup,
	.reset = drm_atomic_helper_plane_reset,
	.atomic_duplicate_state = drm_atomic_helper_plane_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_plane_destroy_state,
};

static const struct drm_crtc_funcs crtc_funcs = {
	.destroy = drm_crtc_cleanup,
	.reset = drm_atomic_helper_crtc_reset,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
};

static const struct drm_plane_helper_funcs plane_helpers;
static const struct drm_crtc_helper_funcs crtc_helpers;

static const struct drm_mode_config_funcs config_funcs = {
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

static const struct drm_driver drm_driver = {
	.driver_features = DRIVER_MODESET | DRIVER_ATOMIC,
	.name = "host",
	.desc = "host",
};

/* It finds the panel by the graph of the device tree. */
static int build_pipeline(struct host *host)
{
	static const u32 format = DRM_FORMAT_XRGB8888;
	struct drm_device *drm = &host->drm;
	struct drm_bridge *panel = devm_drm_of_get_bridge(drm->dev, drm->dev->of_node, 0, 0);
	int ret;

	host->bridge.funcs = &bridge_funcs;
	ret = PTR_ERR_OR_ZERO(panel) ?:
	      drmm_mode_config_init(drm) ?:
	      drm_universal_plane_init(drm, &host->plane, 1, &plane_funcs, &format, 1, NULL,
				       DRM_PLANE_TYPE_PRIMARY, NULL) ?:
	      drm_crtc_init_with_planes(drm, &host->crtc, &host->plane, NULL, &crtc_funcs, NULL) ?:
	      drm_simple_encoder_init(drm, &host->encoder, DRM_MODE_ENCODER_NONE) ?:
	      drm_bridge_attach(&host->encoder, &host->bridge, NULL, 0) ?:
	      drm_bridge_attach(&host->encoder, panel, &host->bridge, 0);
	if (ret)
		return ret;

	drm->mode_config.funcs = &config_funcs;
	drm_plane_helper_add(&host->plane, &plane_helpers);
	drm_crtc_helper_add(&host->crtc, &crtc_helpers);
	host->encoder.possible_crtcs = 1;
	drm_mode_config_reset(drm);
	return 0;
}

/* With no mode, it switches the display off. */
static int set_mode(struct host *host, struct drm_connector *connector,
		    const struct drm_display_mode *mode)
{
	struct drm_atomic_state *state = drm_atomic_state_alloc(&host->drm);
	struct drm_modeset_acquire_ctx locks;
	struct drm_crtc_state *crtc;
	int ret;

	drm_modeset_acquire_init(&locks, 0);
	state->acquire_ctx = &locks;
	crtc = drm_atomic_get_crtc_state(state, &host->crtc);
	crtc->active = mode;
	ret = drm_atomic_set_mode_for_crtc(crtc, mode) ?:
	      drm_atomic_set_crtc_for_connector(drm_atomic_get_connector_state(state, connector),
						mode ? &host->crtc : NULL) ?:
	      drm_atomic_commit(state);
	drm_atomic_state_put(state);
	drm_modeset_drop_locks(&locks);
	drm_modeset_acquire_fini(&locks);
	return ret;
}

static ssize_t cycle_store(struct device *dev, struct device_attribute *attribute,
			   const char *text, size_t length)
{
	struct host *host = dev_get_drvdata(dev);
	struct drm_connector *connector;
	struct drm_display_info *info;
	struct drm_display_mode *m;
	int ret;

	ret = kstrtoint(text, 10, &host->packets_to_failure) ?:
	      host->encoder.dev ? 0 : build_pipeline(host);
	if (ret)
		return ret;

	connector = list_first_entry(&host->drm.mode_config.connector_list,
				     struct drm_connector, head);
	mutex_lock(&host->drm.mode_config.mutex);
	ret = connector->funcs->fill_modes(connector, 8192, 8192);
	mutex_unlock(&host->drm.mode_config.mutex);
	if (ret != 1)
		return -ENOENT;

	m = list_first_entry(&connector->modes, struct drm_display_mode, head);
	info = &connector->display_info;
	note(dev, "mode %d %d %d %d %d %d %d %d %d", m->clock, m->hdisplay, m->hsync_start,
	     m->hsync_end, m->htotal, m->vdisplay, m->vsync_start, m->vsync_end, m->vtotal);
	note(dev, "info %ux%u sync %x format %x flags %x", info->width_mm, info->height_mm,
	     m->flags, info->num_bus_formats ? info->bus_formats[0] : 0, info->bus_flags);

	note(dev, "on");
	ret = set_mode(host, connector, m);
	note(dev, "off");
	ret = ret ?: set_mode(host, connector, NULL);
	note(dev, "end");
	return ret ?: length;
}
static DEVICE_ATTR_WO(cycle);

static int probe_display(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct host *host = devm_drm_dev_alloc(dev, &drm_driver, struct host, drm);
	struct pwm_chip *pwm = devm_pwmchip_alloc(dev, 1, 0);

	if (IS_ERR(host) || IS_ERR(pwm))
		return -ENOMEM;

	dev_set_drvdata(dev, host);
	pwmchip_set_drvdata(pwm, host);
	pwm->ops = &pwm_ops;
	host->levels = BIT(SELECT);
	host->gpio = (struct gpio_chip){
		.parent = dev, .label = dev_name(dev), .base = -1, .ngpio = LINES,
		.can_sleep = true, .set = set_line, .direction_output = drive_line,
	};
	host->dsi.dev = dev;
	host->dsi.ops = &dsi_ops;

	return devm_gpiochip_add_data(dev, &host->gpio, host) ?:
	       devm_pwmchip_add(dev, pwm) ?:
	       mipi_dsi_host_register(&host->dsi) ?:
	       device_create_file(dev, &dev_attr_cycle);
}

/* Like the Raspberry Pi's, it has only words of 8 bits. */
static int send_spi(struct spi_controller *spi, struct spi_device *device,
		    struct spi_transfer *transfer)
{
	note(spi->dev.parent, "bytes %*phN", (int)transfer->len, transfer->tx_buf);
	return 0;
}

static int probe_spi(struct platform_device *pdev)
{
	struct spi_controller *spi = devm_spi_alloc_host(&pdev->dev, 0);

	if (!spi)
		return -ENOMEM;

	spi->dev.of_node = pdev->dev.of_node;
	spi->num_chipselect = 2;
	spi->bits_per_word_mask = SPI_BPW_MASK(8);
	spi->transfer_one = send_spi;
	return devm_spi_register_controller(&pdev->dev, spi);
}

static int send_i2c(struct i2c_adapter *adapter, struct i2c_msg *msg, int count)
{
	note(adapter->dev.parent, "write %02x %*phN", msg->addr, msg->len, msg->buf);
	return 1;
}

static u32 i2c_abilities(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C;
}

static int probe_i2c(struct platform_device *pdev)
{
	static const struct i2c_algorithm algorithm = {
		.master_xfer = send_i2c,
		.functionality = i2c_abilities,
	};
	struct i2c_adapter *adapter = devm_kzalloc(&pdev->dev, sizeof(*adapter), GFP_KERNEL);

	if (!adapter)
		return -ENOMEM;

	strscpy(adapter->name, "host");
	adapter->algo = &algorithm;
	adapter->dev.parent = &pdev->dev;
	adapter->dev.of_node = pdev->dev.of_node;
	return devm_i2c_add_adapter(&pdev->dev, adapter);
}

static const struct of_device_id kinds[] = {
	{ .compatible = "test,display", .data = probe_display },
	{ .compatible = "test,spi", .data = probe_spi },
	{ .compatible = "test,i2c", .data = probe_i2c },
	{ }
};

static int probe(struct platform_device *pdev)
{
	int (*probe_kind)(struct platform_device *) = of_device_get_match_data(&pdev->dev);

	return probe_kind(pdev);
}

static struct platform_driver host_driver = {
	.probe = probe,
	.driver = { .name = "host", .of_match_table = kinds },
};
module_platform_driver(host_driver);

MODULE_DESCRIPTION("Display hardware that only keeps a log");
MODULE_LICENSE("GPL");
