// A stand-in for LovyanGFX 1.2.20: the types of its fields, and the meaning of its command lists.
#pragma once

#include "trace.h"

enum gpio_num_t : int {};

namespace lgfx {

enum class pin_mode_t { output };
inline void pinMode(int, pin_mode_t) {}
inline void gpio_lo(int) {}
inline void gpio_hi(int) {}
inline void delay(uint32_t ms) { trace_wait(ms); }

namespace gpio {
struct pin_backup_t {
    pin_backup_t(int) {}
    void restore() {}
};
}

template <typename Config> struct Configured {
    Config cfg{};
    const Config &config() const { return cfg; }
    void config(const Config &value) { cfg = value; }
};

struct LightConfig {
    int16_t pin_bl;
    bool invert;
};
using Light_PWM = Configured<LightConfig>;

struct BusConfig {
    void *panel;
    uint32_t freq_write;
    int8_t pin_pclk, pin_vsync, pin_hsync, pin_henable;
    int8_t pin_d0, pin_d1, pin_d2, pin_d3, pin_d4, pin_d5, pin_d6, pin_d7;
    int8_t pin_d8, pin_d9, pin_d10, pin_d11, pin_d12, pin_d13, pin_d14, pin_d15;
    int8_t hsync_pulse_width, hsync_back_porch, hsync_front_porch;
    int8_t vsync_pulse_width, vsync_back_porch, vsync_front_porch;
    bool hsync_polarity, vsync_polarity, de_idle_high, pclk_idle_high;
};
using Bus_RGB = Configured<BusConfig>;

struct PanelConfig {
    uint16_t memory_width, memory_height, panel_width, panel_height;
    int16_t pin_rst;
};

struct Panel_RGB : Configured<PanelConfig> {
    struct Detail {
        int8_t pin_cs = -1, pin_sclk = -1, pin_mosi = -1;
    };

    const Detail &config_detail() const { return detail; }
    void config_detail(const Detail &value) { detail = value; }
    void setBus(Bus_RGB *value) { bus = value; }
    void setLight(Light_PWM *light) { trace("light", {light->cfg.pin_bl, light->cfg.invert}); }

    virtual bool init(bool) {
        const BusConfig &b = bus->cfg;
        if (detail.pin_sclk >= 0) trace("spi", {detail.pin_cs, detail.pin_sclk, detail.pin_mosi});
        trace("timing", {b.freq_write, b.hsync_front_porch, b.hsync_pulse_width, b.hsync_back_porch,
                         b.vsync_front_porch, b.vsync_pulse_width, b.vsync_back_porch});
        trace("idle", {b.hsync_polarity, b.vsync_polarity, b.de_idle_high});
        trace("falling", {b.pclk_idle_high});
        trace("pins", {b.pin_pclk, b.pin_hsync, b.pin_vsync, b.pin_henable});
        trace("data", {b.pin_d0, b.pin_d1, b.pin_d2, b.pin_d3, b.pin_d4, b.pin_d5, b.pin_d6,
                       b.pin_d7, b.pin_d8, b.pin_d9, b.pin_d10, b.pin_d11, b.pin_d12, b.pin_d13,
                       b.pin_d14, b.pin_d15});
        trace("size", {cfg.panel_width, cfg.panel_height});
        trace("reset", {cfg.pin_rst});
        return b.panel == this;
    }

protected:
    static constexpr uint8_t CMD_INIT_DELAY = 0x80;
    Detail detail;
    Bus_RGB *bus = nullptr;

    void command_list(const uint8_t *next) {
        while (next[0] != 0xFF || next[1] != 0xFF) {
            trace_command(*next++);
            const int length = *next++;
            for (int left = length % CMD_INIT_DELAY; left > 0; left--) trace_data(*next++);
            if (length >= CMD_INIT_DELAY) {
                const int ms = *next++;
                trace_wait(ms == 255 ? 500 : ms);
            }
        }
    }
};

class LGFX_Device {
    Panel_RGB *panel = nullptr;

public:
    void setPanel(Panel_RGB *value) { panel = value; }
    bool init() { return init_impl(true, true); }

protected:
    virtual bool init_impl(bool use_reset, bool) { return panel->init(use_reset); }
};

}
