// A stand-in for Arduino_GFX 1.6.7: the order of its arguments, and the meaning of its opcodes.
#pragma once

#include "trace.h"

enum { GFX_NOT_DEFINED = -1, LOW = 0, HIGH = 1, OUTPUT = 3 };
enum { BEGIN_WRITE, WRITE_COMMAND_8, WRITE_BYTES, WRITE_C8_D8, WRITE_C8_D16, END_WRITE, DELAY };

inline void pinMode(int, int) {}
inline void digitalWrite(int pin, int level) { trace("set", {pin, level}); }
inline void delay(int ms) { trace_wait(ms); }

struct Arduino_DataBus {};

struct Arduino_SWSPI : Arduino_DataBus {
    Arduino_SWSPI(int8_t dc, int8_t cs, int8_t sck, int8_t mosi) {
        trace("spi", {cs, sck, mosi});
        if (dc >= 0) trace("dc", {dc});
    }
};

struct Arduino_ESP32RGBPanel {
    Arduino_ESP32RGBPanel(int8_t de, int8_t vsync, int8_t hsync, int8_t pclk,
                          int8_t r0, int8_t r1, int8_t r2, int8_t r3, int8_t r4,
                          int8_t g0, int8_t g1, int8_t g2, int8_t g3, int8_t g4, int8_t g5,
                          int8_t b0, int8_t b1, int8_t b2, int8_t b3, int8_t b4,
                          uint16_t h_idle, uint16_t h_front, uint16_t h_sync, uint16_t h_back,
                          uint16_t v_idle, uint16_t v_front, uint16_t v_sync, uint16_t v_back,
                          uint16_t falling, int32_t hz, bool big_endian, uint16_t de_idle) {
        trace("timing", {hz, h_front, h_sync, h_back, v_front, v_sync, v_back});
        trace("idle", {h_idle, v_idle, de_idle});
        trace("falling", {falling});
        trace("pins", {pclk, hsync, vsync, de});
        trace(big_endian ? "swapped" : "data",
              {b0, b1, b2, b3, b4, g0, g1, g2, g3, g4, g5, r0, r1, r2, r3, r4});
    }
};

struct Arduino_RGB_Display {
    const uint8_t *next, *end;

    Arduino_RGB_Display(int16_t width, int16_t height, Arduino_ESP32RGBPanel *, uint8_t, bool,
                        Arduino_DataBus *, int8_t reset, const uint8_t *table = nullptr,
                        size_t length = 0)
        : next(table), end(table + length) {
        trace("size", {width, height});
        trace("reset", {reset});
    }

    bool begin() {
        bool is_selected = false;
        while (next < end) {
            const int opcode = *next++;
            if (opcode == BEGIN_WRITE || opcode == END_WRITE) {
                is_selected = opcode == BEGIN_WRITE;
            } else if (opcode == DELAY) {
                trace_wait(*next++);
            } else if (!is_selected) {
                return false;
            } else {
                if (opcode != WRITE_BYTES) trace_command(*next++);
                int count = opcode == WRITE_C8_D16 ? 2 : opcode == WRITE_C8_D8;
                if (opcode == WRITE_BYTES) count = *next++;
                while (count--) trace_data(*next++);
            }
        }
        return !is_selected;
    }
};
