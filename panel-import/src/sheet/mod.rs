//! Reads datasheets: PDFs, pictures, spreadsheets and pasted tables.

pub mod document;
pub mod facts;
#[cfg(feature = "pdf")]
mod layout;
pub mod pdf;
pub(crate) mod picture;
pub mod table;
pub(crate) mod vocabulary;
