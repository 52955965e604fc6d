//! The shapes of an SVG drawing. Its width is the page's, so x is a percentage and y is in pixels:
//! text then keeps its size on a phone.

use std::ops::Range;

use serde::Serialize;

/// The height of a trace, from low to high.
pub(super) const SWING: u32 = 16;

#[derive(Serialize)]
#[serde(tag = "kind")]
enum Shape {
    Line {
        class: &'static str,
        x1: u32,
        y1: u32,
        x2: u32,
        y2: u32,
    },
    Box {
        class: &'static str,
        x: u32,
        y: u32,
        width: u32,
        height: u32,
    },
    Text {
        class: &'static str,
        x: u32,
        y: u32,
        text: String,
    },
    /// Text that runs upwards and ends at its position.
    Upright { x: u32, y: u32, text: String },
}

#[derive(Serialize)]
pub(super) struct Drawing {
    title: String,
    /// Stands below the drawing.
    pub caption: String,
    pub height: u32,
    shapes: Vec<Shape>,
}

impl Drawing {
    pub fn new(title: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            caption: String::new(),
            height: 0,
            shapes: Vec::new(),
        }
    }

    pub fn line(&mut self, class: &'static str, (x1, y1): (u32, u32), (x2, y2): (u32, u32)) {
        if (x1, y1) != (x2, y2) {
            self.shapes.push(Shape::Line {
                class,
                x1,
                y1,
                x2,
                y2,
            });
        }
    }

    /// Lines from each point to the next.
    pub fn path(&mut self, class: &'static str, points: &[(u32, u32)]) {
        points
            .windows(2)
            .for_each(|pair| self.line(class, pair[0], pair[1]));
    }

    pub fn rect(&mut self, class: &'static str, x: Range<u32>, y: Range<u32>) {
        self.shapes.push(Shape::Box {
            class,
            x: x.start,
            y: y.start,
            width: x.end - x.start,
            height: y.end - y.start,
        });
    }

    pub fn text(&mut self, class: &'static str, (x, y): (u32, u32), text: impl Into<String>) {
        self.shapes.push(Shape::Text {
            class,
            x,
            y,
            text: text.into(),
        });
    }

    pub fn upright(&mut self, (x, y): (u32, u32), text: String) {
        self.shapes.push(Shape::Upright { x, y, text });
    }

    /// A line with a tick at each end, which marks a length.
    pub fn span(&mut self, x: Range<u32>, y: u32) {
        self.line("span", (x.start, y), (x.end, y));
        [x.start, x.end]
            .into_iter()
            .for_each(|x| self.line("span", (x, y - 4), (x, y + 4)));
    }
}
