//! The built-in datasheets, boards, controllers and driver ICs of panel-gen, as text.
//!
//! This crate is internal: use `panel-macros` or `panel-gen`.
#![no_std]

/// One embedded RON file.
#[doc(hidden)]
#[derive(Debug)]
pub struct File {
    /// The file's stem: a part in lower case without its suffix, or a board's or controller's name.
    pub name: &'static str,
    /// `<folder>/<name>.ron`.
    pub path: &'static str,
    /// The content.
    pub text: &'static str,
}

/// The datasheets, sorted by name.
#[doc(hidden)]
pub static PANELS: &[File] = include!(concat!(env!("OUT_DIR"), "/panels.rs"));

/// The boards, sorted by name.
#[doc(hidden)]
pub static BOARDS: &[File] = include!(concat!(env!("OUT_DIR"), "/boards.rs"));

/// The panels of which only as much is known as a built-in board needs, sorted by name.
#[doc(hidden)]
pub static BOARD_PANELS: &[File] = include!(concat!(env!("OUT_DIR"), "/board_panels.rs"));

/// The controllers, sorted by name.
#[doc(hidden)]
pub static CONTROLLERS: &[File] = include!(concat!(env!("OUT_DIR"), "/controllers.rs"));

/// The driver ICs whose init sequences are linted, sorted by name.
#[doc(hidden)]
pub static CHIPS: &[File] = include!(concat!(env!("OUT_DIR"), "/chips.rs"));
