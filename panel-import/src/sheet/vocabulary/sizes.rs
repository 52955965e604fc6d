//! The rows of the general specification.

pub const RESOLUTION: &str = "resolution numberofpixel numberofdot pixelformat pixelnumber \
    dotnumber dotmatrix dotformat displayformat 画素数 画素構成 絵素構成 分辨率 解析度";
pub const ACTIVE_AREA: &str =
    "activearea displayarea effectivearea activesize 表示領域 显示区 有效区";
pub const OUTLINE: &str = "outline modulesize moduledimension moduleoutsize overalldimension \
    overallsize lcmsize lcmdimension outsidedimension 外形寸法 外形尺寸 模组尺寸";
pub const PITCH: &str = "pixelpitch dotpitch pixelsize dotsize";
/// Something else that has a size.
pub const OTHER_THINGS: &str = "touch ctp carton box packing bezel viewing";
pub const NOT_MILLIMETRES: &str = "pixel dot clk inch cm";
pub const ACROSS: &str = "horizontal width (h) (w)";
