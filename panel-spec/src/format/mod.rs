//! The three kinds of file as they are written, and the cells that they hold.

pub mod board;
pub mod cell;
pub mod chip;
pub mod controller;
pub mod dcs;
pub mod dsi;
pub mod init;
pub mod names;
pub mod sheet;
