#!/usr/bin/env python3
"""Writes the datasheet of a made-up panel, laid out as a word processor does it.

    bench/make-pdf.py docs/my043.pdf       the five pages of the walk-through
    bench/make-pdf.py long.pdf 40          with prose and tables of tests up to 40 pages
    bench/make-pdf.py docs/my055.pdf dsi   the two pages of a DSI module, with no timing
    bench/make-pdf.py seen.pdf pictures    with its timing and eight more pages as pictures
    bench/make-pdf.py none.pdf no-timing   the same, with no timing table

The last two need pdftoppm.
"""

from __future__ import annotations

import random
import subprocess
import sys
import zlib
from pathlib import Path

HEIGHT, LEFT, ROW = 842, 56, 17
PICTURE = (1240, 760)
RATING_HEADING = "Item|Symbol|Min.|Typ.|Max.|Unit\n"
RATING_WIDTHS = [180, 60, 60, 60, 60, 60]

GENERAL = """Item|Specification|Unit
Resolution|480 x 3(RGB) x 272|dots
Active area|95.04(W) x 53.856(H)|mm
Module size|105.5(W) x 67.2(H) x 3.0(D)|mm
Interface|24-bit parallel RGB|-"""

ABSOLUTE = """Item|Symbol|Min.|Max.|Unit
Supply voltage|VDD|-0.3|4.6|V
Operating temperature|Top|-20|70|\xb0C
Storage temperature|Tst|-30|80|\xb0C"""

SUPPLY = """Supply voltage|VDD|3.0|3.3|3.6|V
Supply current|IDD|-|20|30|mA"""

BACKLIGHT = """Forward voltage|VF|14.0|15.5|17.0|V
Forward current|IF|-|40|-|mA"""

PINS = """Pin No.|Symbol|Function
1|LEDK|Backlight cathode
2|LEDA|Backlight anode
3|GND|Ground
4|VDD|Power supply
5-12|R0-R7|Red data
13-20|G0-G7|Green data
21-28|B0-B7|Blue data
29|GND|Ground
30|DCLK|Pixel clock
31|DISP|Display on and off
32|HSYNC|Horizontal sync
33|VSYNC|Vertical sync
34|DE|Data enable
35-40|NC|Not connected"""

TIMING = """DCLK frequency|Fclk|8|9|12|MHz
HSYNC period|Th|485|531|598|DCLK
HSYNC display period|Thd|-|480|-|DCLK
HSYNC back porch|Thbp|3|43|43|DCLK
HSYNC front porch|Thfp|2|8|75|DCLK
HSYNC pulse width|Thw|2|4|43|DCLK
VSYNC period|Tv|276|292|321|H
VSYNC display period|Tvd|-|272|-|H
VSYNC back porch|Tvbp|2|12|12|H
VSYNC front porch|Tvfp|2|8|37|H
VSYNC pulse width|Tvw|2|4|12|H"""

DSI_GENERAL = """Item|Specification|Unit
Resolution|720 x 3(RGB) x 1280|dots
Active area|68.04(W) x 120.96(H)|mm
Driver IC|ST7703|-
Interface|MIPI DSI, 2 lanes|-"""

DSI_PINS = """Pin No.|Symbol|Function
1|LEDK|Backlight cathode
2|LEDA|Backlight anode
3|VDD|Power supply
4|RESET|Reset, active low
5|GND|Ground
6|D0P|MIPI data lane 0, positive
7|D0N|MIPI data lane 0, negative
8|CLKP|MIPI clock lane, positive
9|CLKN|MIPI clock lane, negative
10|D1P|MIPI data lane 1, positive
11|D1N|MIPI data lane 1, negative
12|GND|Ground"""

LANES = """Time to drive LP-00 before a burst|THS-PREPARE|40|-|85|ns
Time to enable the line termination|TD-TERM-EN|-|-|35|ns
Time to drive the last state of a burst|THS-TRAIL|60|-|-|ns
Time to drive LP-11 after a burst|THS-EXIT|100|-|-|ns
Length of any state at low speed|TLPX|50|-|75|ns
Instantaneous unit interval|UI|2|-|12.5|ns"""

PROSE = """do not press the surface of the module or drop it because the glass may break and the
liquid crystal may leak keep it away from dust water solvent and direct sunlight when it is stored
wear a wrist strap and ground every tool before you handle the flexible cable"""


class Page:
    """A page that is written from the top down."""

    def __init__(self, part: str, number: int) -> None:
        self.operators: list[str] = []
        self.filled = 60.0
        self.picture: bytes | None = None
        self.text(LEFT, 36, f"{part} specification, page {number}")

    def text(self, x: float, y: float, text: str, size: int = 10) -> None:
        """Kerns every few letters, which is what makes real pages slow to read."""
        pieces = [text[at : at + 3] for at in range(0, len(text), 3)]
        shown = " 2 ".join(f"<{piece.encode('latin-1').hex()}>" for piece in pieces)
        self.operators.append(f"BT /F1 {size} Tf {x} {HEIGHT - y} Td [{shown}] TJ ET")

    def line(self, text: str, size: int = 10) -> None:
        self.filled += size + 5
        self.text(LEFT, self.filled, text, size)

    def heading(self, text: str) -> None:
        self.filled += 14
        self.line(text, 13)

    def table(self, widths: list[int], rows: str) -> None:
        """Draws each side of each cell as a thin filled rectangle."""
        self.filled += 8
        for row in rows.splitlines():
            x, bottom = LEFT, HEIGHT - self.filled - ROW
            for width, text in zip(widths, row.split("|")):
                self.operators += [f"{x} {y} {width} 0.5 re f" for y in (bottom, bottom + ROW)]
                self.operators += [f"{at} {bottom} 0.5 {ROW} re f" for at in (x, x + width)]
                self.text(x + 5, self.filled + 12, text)
                x += width
            self.filled += ROW

    def waveform(self, name: str, levels: str) -> None:
        """Draws one step of 20 points for each 0 or 1."""
        self.filled += 34
        self.text(LEFT, self.filled, name)
        points = [
            f"{130 + 20 * step + offset} {HEIGHT - self.filled + 16 * int(level)}"
            for step, level in enumerate(levels)
            for offset in (0, 17)
        ]
        self.operators.append(f"{points[0]} m {' l '.join(points[1:])} l S")


def describe(pages: list[Page], part: str, general_rows: str, pin_rows: str) -> None:
    """Writes the sections that every sheet has on three pages, which may be the same."""
    general, ratings, pins = pages
    general.heading(f"Model No.: {part}")
    general.line("Revision: 1.2")
    general.heading("1. General specifications")
    general.table([150, 250, 80], general_rows)
    ratings.heading("2. Absolute maximum ratings")
    ratings.table(RATING_WIDTHS, ABSOLUTE)
    ratings.heading("3. Electrical characteristics")
    ratings.table(RATING_WIDTHS, RATING_HEADING + SUPPLY)
    ratings.heading("3.1 Backlight")
    ratings.table(RATING_WIDTHS, RATING_HEADING + BACKLIGHT)
    pins.heading("4. Pin assignment")
    pins.table([70, 110, 300], pin_rows)


def dsi_datasheet() -> list[Page]:
    first, second = Page("MY055", 1), Page("MY055", 2)
    describe([first, first, second], "MY055", DSI_GENERAL, DSI_PINS)
    return [first, second]


def datasheet(count: int) -> list[Page]:
    pages = [Page("MY043", number) for number in range(1, max(count, 5) + 1)]
    describe(pages[:3], "MY043", GENERAL, PINS)
    timing, drawings, *others = pages[3:]
    timing.heading("5. Input timing")
    timing.table(RATING_WIDTHS, RATING_HEADING + TIMING)
    drawings.heading("5.1 Timing diagram")
    drawings.waveform("VSYNC", "10000011111111111111")
    drawings.waveform("HSYNC", "10011111111111110011")
    drawings.waveform("DE", "00000111111111000000")
    drawings.waveform("DCLK", "10101010101010101010")
    drawings.waveform("Data", "00000011001100000000")
    drawings.line("The data changes as DCLK rises, and must be stable as it falls.")
    drawings.heading("6. Power sequence")
    drawings.waveform("VDD", "01111111111111111110")
    drawings.waveform("Signals", "00011111111111111000")
    drawings.waveform("Backlight", "00000001111111100000")
    drawings.line("Wait at least 250 ms between the signals and the backlight.")

    chance = random.Random(1)
    for number, page in enumerate(others, start=7):
        page.heading(f"{number}. Precautions and tests")
        for _ in range(26):
            page.line(" ".join(chance.choices(PROSE.split(), k=16)))
        rows = ("|".join(" ".join(chance.choices(PROSE.split(), k=3)) for _ in range(4)) for _ in range(16))
        page.table([120] * 4, "\n".join(rows))
    return pages


def as_picture(page: Page, number: int, heading: str) -> Page:
    """A page with a heading in text, over a screenshot of the top half of another."""
    crop = ["-x", "0", "-y", "120", "-W", str(PICTURE[0]), "-H", str(PICTURE[1])]
    command = ["pdftoppm", "-gray", "-r", "150", *crop, "-"]
    pgm = subprocess.run(command, input=pdf([page]), capture_output=True, check=True).stdout
    shown = Page("MY043", number)
    shown.heading(heading)
    shown.picture = pgm[-PICTURE[0] * PICTURE[1] :]
    shown.operators.append("q 595 0 0 365 0 370 cm /Picture Do Q")
    return shown


def with_pictures(has_timing: bool) -> list[Page]:
    """A module's sheet, with pages pasted from its driver IC's."""
    pages = datasheet(5)
    timing, drawings = pages[3:]
    lanes = Page("MY043", 0)
    lanes.table(RATING_WIDTHS, RATING_HEADING + LANES)
    lanes.waveform("Lane", "10011001111100001111")
    pasted = [timing] * has_timing + [lanes] * 6 + [drawings] * 2
    shown = (as_picture(page, at + 4, f"5.{at + 1} Timing") for at, page in enumerate(pasted))
    return [*pages[:3], *shown]


def stream(entries: bytes, data: bytes) -> bytes:
    packed = zlib.compress(data)
    return b"<< %b/Filter /FlateDecode /Length %d >>\nstream\n%b\nendstream" % (entries, len(packed), packed)


def pdf(pages: list[Page]) -> bytes:
    kids = " ".join(f"{4 + 2 * index} 0 R" for index in range(len(pages)))
    inherited = f"/MediaBox [0 0 595 {HEIGHT}] /Resources << /Font << /F1 3 0 R >> >>"
    objects = [
        b"<< /Type /Catalog /Pages 2 0 R >>",
        f"<< /Type /Pages /Count {len(pages)} /Kids [{kids}] {inherited} >>".encode(),
        b"<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>",
    ]
    images: list[bytes] = []
    for page in pages:
        own = b""
        if page.picture:
            image = b"/Subtype /Image /Width %d /Height %d" % PICTURE
            images.append(stream(image + b" /ColorSpace /DeviceGray /BitsPerComponent 8 ", page.picture))
            own = b" /Resources << /Font << /F1 3 0 R >> /XObject << /Picture %d 0 R >> >>"
            own %= 3 + 2 * len(pages) + len(images)
        objects.append(b"<< /Type /Page /Parent 2 0 R /Contents %d 0 R%b >>" % (len(objects) + 2, own))
        objects.append(stream(b"", "\n".join(page.operators).encode()))
    objects += images
    body, size = b"%PDF-1.4\n", len(objects) + 1
    table = b"xref\n0 %d\n0000000000 65535 f \n" % size
    for number, content in enumerate(objects, start=1):
        table += b"%010d 00000 n \n" % len(body)
        body += b"%d 0 obj\n%b\nendobj\n" % (number, content)
    trailer = b"trailer\n<< /Size %d /Root 1 0 R >>\nstartxref\n%d\n%%%%EOF\n" % (size, len(body))
    return body + table + trailer


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    kind = sys.argv[2] if len(sys.argv) == 3 else "0"
    if kind in ("pictures", "no-timing"):
        sheet = with_pictures(kind == "pictures")
    else:
        sheet = dsi_datasheet() if kind == "dsi" else datasheet(int(kind))
    Path(sys.argv[1]).write_bytes(pdf(sheet))
