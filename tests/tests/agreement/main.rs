//! Reads generated values back through the real compilers. Each must give what is written here.

mod facts;
mod library;
mod timing;
