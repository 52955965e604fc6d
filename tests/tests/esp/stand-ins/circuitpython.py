"""Starts the module `lcd` on stand-ins that are built from CircuitPython's stubs.

A name, an argument or an attribute that the stubs do not have is an error. What
reaches the pins is printed. The arguments are the GPIOs of the init sequence's
chip select, clock and data, and of D/C if there is one.
"""

from __future__ import annotations

import ast
import importlib
import inspect
import sys
import sysconfig
import time
import types
from pathlib import Path
from typing import Any

MODULES = ["busio", "digitalio", "displayio", "dotclockframebuffer", "framebufferio"]
BUS = [int(number) for number in sys.argv[1:]]

in_use: set[int] = set()
levels: dict[int, bool] = {}
bits: list[bool] = []


def claim(*pins: int) -> None:
    for pin in pins:
        assert pin not in in_use, f"GPIO{pin} is in use"
        in_use.add(pin)


def drive(pin: int, level: bool) -> None:
    rises = level and not levels.get(pin, False)
    levels[pin] = level
    if pin not in BUS:
        print("set", pin, int(level))
    elif pin == BUS[1] and rises and not levels[BUS[0]]:
        if not bits and BUS[3:]:
            bits.append(levels[BUS[3]])
        bits.append(levels[BUS[2]])
        if len(bits) == 9:
            byte = sum(bit << 7 - index for index, bit in enumerate(bits[1:]))
            print(f"{'CD'[bits[0]]}{byte:02X}")
            bits.clear()


def act(name: str, given: dict[str, Any]) -> bool:
    owner = vars(given["self"]) if "self" in given else {}
    if name == "DigitalInOut.__init__":
        owner["pins"] = [given["pin"]]
        claim(*owner["pins"])
    elif name == "I2C.__init__":
        owner["pins"] = [given["scl"], given["sda"]]
        claim(*owner["pins"])
        print("scl", given["scl"], "sda", given["sda"])
    elif name == "DigitalInOut.switch_to_output":
        levels[owner["pins"][0]] = given["value"]
    elif name == "DigitalInOut.value":
        drive(owner["pins"][0], given["value"])
    elif name.endswith(".deinit"):
        in_use.difference_update(owner["pins"])
    elif name == "I2C.writeto":
        print(f"{given['address']:02x}:{given['buffer'].hex()}")
    elif name == "ioexpander_send_init_sequence":
        keys = ["i2c_address", "gpio_address", "gpio_data_len", "gpio_data"]
        print("expander", *(f"{given[key]:x}" for key in keys))
        print(given["cs_bit"], given["clk_bit"], given["mosi_bit"])
        print(given["init_sequence"].hex())
    elif name == "DotClockFramebuffer.__init__":
        show_framebuffer(given)
    return True


def show_framebuffer(given: dict[str, Any]) -> None:
    signals = [given[key] for key in ["dclk", "hsync", "vsync", "de"]]
    data = [*given["blue"], *given["green"], *given["red"]]
    claim(*signals, *data)
    parts = ["front_porch", "pulse_width", "back_porch"]
    porches = [given[f"{axis}sync_{part}"] for axis in "hv" for part in parts]
    flags = ["hsync_idle_low", "de_idle_high", "pclk_active_high"]
    print("timing", given["frequency"], *porches)
    print("flags", *(int(given[flag]) for flag in flags))
    print("pins", *signals, "data", *data, "size", given["width"], given["height"])


def signature(node: ast.FunctionDef) -> inspect.Signature:
    def parameter(name: str, kind: Any, is_optional: bool) -> inspect.Parameter:
        default = None if is_optional else inspect.Parameter.empty
        return inspect.Parameter(name, kind, default=default)

    plain = node.args.posonlyargs + node.args.args
    required = len(plain) - len(node.args.defaults)
    either = inspect.Parameter.POSITIONAL_OR_KEYWORD
    own = [parameter(it.arg, either, at >= required) for at, it in enumerate(plain)]
    keywords = {
        it.arg: default is not None
        for it, default in zip(node.args.kwonlyargs, node.args.kw_defaults, strict=True)
    }
    if "vsync_back_porch" in keywords:
        # The stub forgets this argument, which the firmware requires.
        keywords["vsync_pulse_width"] = False
    for name, is_optional in keywords.items():
        own.append(parameter(name, inspect.Parameter.KEYWORD_ONLY, is_optional))
    return inspect.Signature(own)


def function(name: str, node: ast.FunctionDef) -> Any:
    def call(*arguments: Any, **keywords: Any) -> Any:
        result = act(name, signature(node).bind(*arguments, **keywords).arguments)
        return None if node.name == "__init__" else result

    return call


def members(prefix: str, body: list[ast.stmt]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for node in body:
        if isinstance(node, ast.FunctionDef):
            found[node.name] = function(prefix + node.name, node)
        elif isinstance(node, ast.ClassDef):
            found[node.name] = type(node.name, (), members(f"{node.name}.", node.body))
        elif prefix and isinstance(node, ast.AnnAssign):
            name = ast.unparse(node.target)
            found[name] = attribute(prefix + name)
    if prefix:
        found["__setattr__"] = lambda self, name, value: found[name].fset(self, value)
    return found


def attribute(name: str) -> property:
    def assign(self: Any, value: Any) -> None:
        act(name, {"self": self, "value": value})

    return property(fset=assign)


def install(name: str, contents: dict[str, Any]) -> None:
    sys.modules[name] = types.ModuleType(name)
    vars(sys.modules[name]).update(contents)


for module in MODULES:
    stub = Path(sysconfig.get_path("purelib"), f"{module}-stubs", "__init__.pyi")
    install(module, members("", ast.parse(stub.read_text()).body))
gpios = {f"GPIO{number}": number for number in [*range(22), *range(26, 49)]}
install("microcontroller", {"pin": types.SimpleNamespace(**gpios)})
vars(time)["sleep"] = lambda seconds: print(f"W{round(seconds * 1000)}")
sys.path.insert(0, ".")
importlib.import_module("lcd").start()
