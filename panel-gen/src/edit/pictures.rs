//! The datasheet's pages as pictures, and where on them each table and question stands.

use std::sync::Arc;

use panel_import::Draft;
use panel_import::draft::Table;
use panel_import::sheet::document::{Area, Place};
use panel_import::sheet::pdf;
use panel_spec::Diagnostic;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{skeleton, tree};
use crate::Error;
use crate::import::review::{AROUND_QUESTION, AROUND_TABLE, picture};

/// A page, or a part of one.
#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
pub struct Cut {
    /// From 1.
    pub page: u32,
    /// Left, top, right and bottom, in points. `None` is the whole page.
    pub area: Option<[f32; 4]>,
}

impl Cut {
    fn of(place: Option<&Place>, margin: f32) -> Option<Self> {
        let (page, area) = picture(place, margin)?;
        let area = area.map(|it| [it.left, it.top, it.right, it.bottom]);
        Some(Self { page, area })
    }

    /// The page that a text such as `page 9` names.
    fn named(text: &str) -> Option<Self> {
        let page = *skeleton::pages(text).first()?;
        Some(Self { page, area: None })
    }
}

/// A PDF or a screenshot. It is cheap to clone.
#[derive(Clone)]
pub struct Pictures {
    pub(super) name: String,
    bytes: Arc<[u8]>,
    count: u32,
}

impl Pictures {
    /// `None` if the bytes are no PDF or picture that can be opened.
    pub(super) fn new(name: String, bytes: &[u8]) -> Option<Self> {
        Some(Self {
            name,
            count: pdf::page_count(bytes)?,
            bytes: bytes.into(),
        })
    }

    /// How many pages it has.
    pub fn count(&self) -> u32 {
        self.count
    }

    /// A PNG, as a `data:` address.
    pub fn draw(&self, cut: Cut) -> Result<String, Error> {
        let area = cut.area.map(|[left, top, right, bottom]| Area {
            left,
            top,
            right,
            bottom,
        });
        let drawn = pdf::crops(&self.bytes, &[(cut.page, area)]);
        drawn.map(|pictures| pictures.concat()).map_err(|why| {
            let error = Diagnostic::error(format!("{} {why}", self.name));
            Error(panel_spec::Error::input(error))
        })
    }
}

/// The places that an import found. The file keeps only their pages.
#[derive(Default)]
pub(super) struct Cuts {
    /// By a part of the question's text.
    questions: Vec<(String, Cut)>,
    /// By the top-level field, and the table's title.
    tables: Vec<(&'static str, Option<String>, Cut)>,
}

impl Cuts {
    pub fn of(draft: &Draft) -> Self {
        let mut cuts = Self::default();
        for question in draft.open_questions() {
            let cut = Cut::of(question.place.as_ref(), AROUND_QUESTION);
            let text = question.what.replace("; ", ", ");
            cuts.questions.extend(cut.map(|cut| (text, cut)));
        }
        let light = draft.backlight.as_ref().map_or(&[][..], |it| &it.tables);
        let lists: [(&str, &[Table]); 5] = [
            ("timing", &draft.tables),
            ("electrical", &draft.electrical),
            ("absolute_maxima", &draft.absolute_maxima),
            ("environment", &draft.environment),
            ("backlight", light),
        ];
        let tables = lists
            .into_iter()
            .flat_map(|(field, tables)| tables.iter().map(move |it| (field, &it.title, &it.place)));
        let connectors = draft.connectors.iter();
        let connectors = connectors.map(|it| ("connectors", &it.title, &it.place));
        for (field, title, place) in tables.chain(connectors) {
            let cut = Cut::of(place.as_ref(), AROUND_TABLE);
            cuts.tables
                .extend(cut.map(|cut| (field, title.clone(), cut)));
        }
        cuts
    }

    pub fn question(&self, text: &str) -> Option<Cut> {
        let own = self.questions.iter().find(|(what, _)| text.contains(what));
        let start = text.split_once(':').map_or("", |(start, _)| start);
        own.map(|(_, cut)| *cut).or_else(|| Cut::named(start))
    }

    /// The cut of a table in a top-level field. It is the whole page if two could be meant.
    pub fn table(&self, field: &str, table: &Value) -> Option<Cut> {
        let whole = Cut::named(tree::text(&table["section"]))?;
        let title = Some(tree::text(&table["title"])).filter(|it| !it.is_empty());
        let mut own = self.tables.iter().filter_map(|(list, own_title, cut)| {
            (*list == field && own_title.as_deref() == title && cut.page == whole.page)
                .then_some(*cut)
        });
        let first = own
            .next()
            .filter(|first| own.all(|it| it.area == first.area));
        Some(first.unwrap_or(whole))
    }
}
