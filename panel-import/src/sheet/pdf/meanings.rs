//! Remembers what fonts say of their glyphs, since a font that names its glyphs is slow to ask.

use hayro::hayro_interpret::font::{Glyph as FontGlyph, GlyphIdentifier, GlyphRun, OutlineGlyph};
use hayro::hayro_interpret::hayro_cmap::BfString;

/// What a font says of one of its glyphs.
#[derive(Clone)]
pub(super) struct Meaning {
    pub letters: Option<BfString>,
    /// In thousandths of the font's size.
    pub advance: f32,
}

impl Meaning {
    fn of(glyph: &FontGlyph) -> Self {
        Self {
            letters: glyph.as_unicode(),
            advance: advance(glyph),
        }
    }
}

fn advance(glyph: &FontGlyph) -> f32 {
    let stated = match glyph {
        FontGlyph::Outline(outline) => outline.advance_width(),
        FontGlyph::Type3(drawn) => drawn.advance_width(),
    };
    stated.unwrap_or(500.0)
}

/// The last glyph that was drawn with each low byte of a code: its shape, code and meaning.
pub(super) struct Meanings(Vec<Option<(GlyphIdentifier, u32, Meaning)>>);

impl Meanings {
    pub fn new() -> Self {
        Self(vec![None; 256])
    }

    /// Two fonts can share their shapes and differ in their widths, as Arial and Arial Narrow do
    /// when neither is embedded. A run has one font, so one glyph of each run is asked afresh.
    pub fn start_run(&mut self, run: &GlyphRun<'_, '_>) {
        let is_stale = run.glyphs().iter().find_map(|glyph| match &**glyph {
            FontGlyph::Outline(outline) => Some(self.known(outline)?.advance != advance(glyph)),
            FontGlyph::Type3(_) => None,
        });
        if is_stale == Some(true) {
            self.0.fill(None);
        }
    }

    pub fn of(&mut self, glyph: &FontGlyph) -> Meaning {
        let FontGlyph::Outline(outline) = glyph else {
            return Meaning::of(glyph);
        };
        self.known(outline).cloned().unwrap_or_else(|| {
            let (code, meaning) = (outline.char_code(), Meaning::of(glyph));
            self.0[usize::from(code as u8)] = Some((outline.identifier(), code, meaning.clone()));
            meaning
        })
    }

    fn known(&self, glyph: &OutlineGlyph) -> Option<&Meaning> {
        let (shape, code, meaning) = self.0[usize::from(glyph.char_code() as u8)].as_ref()?;
        (*code == glyph.char_code() && *shape == glyph.identifier()).then_some(meaning)
    }
}
