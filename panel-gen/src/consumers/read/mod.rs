//! What the consumers' readers share.

pub(crate) mod c;
pub(crate) mod devicetree;
pub(crate) mod esp32;
pub(crate) mod timeline;

use panel_import::Content;
use panel_import::readers::Format;
use panel_import::vendor::{Selection, Sequence};
use panel_spec::Diagnostic;

use self::c::Dialect;
use self::devicetree::Panels;
use self::devicetree::driver::TreeDriver;

/// One way in which a consumer's configuration is read.
pub(crate) enum Reader {
    /// Files that are its own.
    Format(Format),
    /// Its calls and structures, in any C or C++ file.
    Dialect(Dialect),
    /// Its drivers, in any device tree.
    Tree(&'static [TreeDriver]),
    /// Its panels' nodes, in any device tree.
    Panels(Panels),
    /// The commands that its files list, for `import --init`. `None` for any other file.
    Sequence(fn(&Content, &Selection) -> Option<Result<Sequence, Diagnostic>>),
}
