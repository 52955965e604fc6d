// Each stand-in prints what its library would hand to the hardware, in these words.
#pragma once

#include <cstdint>
#include <cstdio>
#include <initializer_list>

inline void trace(const char *name, std::initializer_list<long> values) {
    std::printf("%s ", name);
    for (long value : values) std::printf("%ld ", value);
}

inline void trace_command(int byte) { std::printf("C%02X ", byte); }
inline void trace_data(int byte) { std::printf("D%02X ", byte); }
inline void trace_wait(int ms) { std::printf("W%d ", ms); }
