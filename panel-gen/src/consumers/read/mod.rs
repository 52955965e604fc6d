//! What the consumers' readers share.

pub(crate) mod c;
pub(crate) mod devicetree;
pub(crate) mod esp32;

use panel_import::readers::Format;

use self::c::Dialect;
use self::devicetree::driver::TreeDriver;

/// One way in which a consumer's configuration is read.
pub(crate) enum Reader {
    /// Files that are its own.
    Format(Format),
    /// Its calls and structures, in any C or C++ file.
    Dialect(Dialect),
    /// Its drivers, in any device tree.
    Tree(&'static [TreeDriver]),
}
