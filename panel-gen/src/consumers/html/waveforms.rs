//! The drawings of one line and one frame.

use std::ops::Range;

use panel_core::{Active, Axis, Level, PinRole};
use panel_spec::Resolved;

use super::drawing::{Drawing, SWING};
use super::figures::time;
use super::scope::{held, tied};
use crate::report::Pins;

/// Where the sync pulse starts, and where the next one does.
const PERIOD: Range<u32> = 4..96;
/// The width of a sync or a porch. Drawn to scale, most would have no room for their labels.
const PART: u32 = 21;
/// From one trace to the next.
const PITCH: u32 = 42;

/// One signal over one period.
struct Trace {
    name: &'static str,
    role: PinRole,
    active: Active,
    is_read: bool,
}

pub(super) fn all(panel: &Resolved, pins: &Pins<'_>) -> Vec<Drawing> {
    let (timing, polarity, mode) = (&panel.timing, &panel.polarity, panel.mode);
    let sync = |name, role, active| Trace {
        name,
        role,
        active,
        is_read: mode.uses_syncs(),
    };
    let axes = [
        (
            "One line, in pixels",
            timing.h,
            sync("HSYNC", PinRole::HSync, polarity.hsync),
            1,
        ),
        (
            "One frame, in lines",
            timing.v,
            sync("VSYNC", PinRole::VSync, polarity.vsync),
            timing.h.total(),
        ),
    ];
    let draw = |(title, axis, sync, clocks): (&str, Axis, Trace, u32)| {
        let is_frame = sync.role == PinRole::VSync;
        let mut drawing = Drawing::new(title);
        let time = |count: u32| time(timing, u64::from(count) * u64::from(clocks));
        let [pulse, active] = parts(&mut drawing, &axis, time);
        let de = Trace {
            name: "DE",
            role: PinRole::De,
            active: polarity.de,
            is_read: mode.uses_de(),
        };
        let (top, next) = (
            20,
            if axis.sync == 0 {
                100..100
            } else {
                PERIOD.end..100
            },
        );
        let bursts = if is_frame {
            bursts(active.clone())
        } else {
            vec![active.clone()]
        };
        sync.draw(
            &mut drawing,
            top,
            &[pulse, next],
            tied(panel, pins, sync.role),
        );
        de.draw(
            &mut drawing,
            top + PITCH,
            &bursts,
            tied(panel, pins, de.role),
        );
        let (y, middle) = (top + 2 * PITCH, active.start.midpoint(active.end));
        drawing.text("name", (0, y - 6), "Data");
        drawing.line("trace", (0, y + SWING / 2), (100, y + SWING / 2));
        drawing.rect("data", active, y..y + SWING);
        drawing.text("mid", (middle, y + 12), format!("1 … {}", axis.active));
        drawing.caption = if is_frame {
            "Not to scale. DE pulses once in each active line."
        } else {
            "Not to scale."
        }
        .to_owned();
        drawing
    };
    axes.into_iter().map(draw).collect()
}

/// Marks and labels the four parts and the total. Gives the places of the pulse and the active
/// part.
fn parts(drawing: &mut Drawing, axis: &Axis, time: impl Fn(u32) -> String) -> [Range<u32>; 2] {
    let width = |count: u16| if count == 0 { 0 } else { PART };
    let pulse = PERIOD.start..PERIOD.start + width(axis.sync);
    let active = pulse.end + width(axis.back_porch)..PERIOD.end - width(axis.front_porch);
    let y = 3 * PITCH + 10;
    let parts = [
        ("sync", axis.sync, pulse.clone()),
        ("back porch", axis.back_porch, pulse.end..active.start),
        ("active", axis.active, active.clone()),
        ("front porch", axis.front_porch, active.end..PERIOD.end),
    ];
    for (name, count, x) in parts.into_iter().filter(|(_, count, _)| *count > 0) {
        let middle = x.start.midpoint(x.end);
        drawing.line("guide", (x.start, 18), (x.start, y));
        drawing.span(x, y);
        drawing.text("mid", (middle, y + 16), name);
        drawing.text("mid count", (middle, y + 32), count.to_string());
        drawing.text("mid soft", (middle, y + 46), time(count.into()));
    }
    drawing.line("guide", (PERIOD.end, 18), (PERIOD.end, y));
    drawing.span(PERIOD, y + 56);
    drawing.text(
        "mid count",
        (50, y + 72),
        format!("total {}, {}", axis.total(), time(axis.total())),
    );
    drawing.height = y + 78;
    [pulse, active]
}

/// A few pulses that stand for one in each line.
fn bursts(x: Range<u32>) -> Vec<Range<u32>> {
    const COUNT: u32 = 6;
    let edge = |index: u32| x.start + (x.end - x.start + 1) * index / COUNT;
    (0..COUNT)
        .map(|index| edge(index)..edge(index + 1) - 1)
        .collect()
}

impl Trace {
    fn draw(&self, drawing: &mut Drawing, top: u32, pulses: &[Range<u32>], tied: Option<Level>) {
        let y = |is_high: bool| if is_high { top } else { top + SWING };
        if let Some(level) = tied {
            drawing.text(
                "name",
                (0, top - 6),
                format!("{}, {}", self.name, held(level)),
            );
            let y = y(level == Level::High);
            return drawing.line(
                if level == Level::Open {
                    "unread"
                } else {
                    "trace"
                },
                (0, y),
                (100, y),
            );
        }
        let (on, off) = (y(self.active.is_high()), y(!self.active.is_high()));
        let mut points = vec![(0, off)];
        for x in pulses.iter().filter(|x| !x.is_empty()) {
            points.extend([(x.start, off), (x.start, on), (x.end, on)]);
            points.extend((x.end < 100).then_some((x.end, off)));
        }
        points.extend(points.last().map(|&(_, y)| (100, y)));
        let (class, remark) = if self.is_read {
            ("trace", "")
        } else {
            ("unread", ", not read in this mode")
        };
        drawing.text("name", (0, top - 6), format!("{}{remark}", self.name));
        drawing.path(class, &points);
    }
}
