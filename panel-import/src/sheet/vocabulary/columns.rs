//! The titles of columns.

use crate::sheet::table::grid::column::Column;

/// Each kind with its English words, and with its Chinese, Japanese and Korean ones.
pub const TITLES: [(Column, &str, &str); 8] = [
    (Column::Min, "min minimum mini", "最小 최소"),
    (
        Column::Typ,
        "typ typical type nom nominal standard std normal recommended recommend default",
        "典型 标准 標準 推荐 표준",
    ),
    (Column::Max, "max maximum maxi", "最大 최대"),
    (
        Column::Symbol,
        "symbol symbols sym symb",
        "符号 符號 記号 기호",
    ),
    (Column::Unit, "unit units uint", "单位 單位 単位 단위"),
    (
        Column::Note,
        "note notes remark remarks comment comments condition conditions test",
        "备注 備註 備考 条件 條件 비고",
    ),
    (
        Column::Name,
        "item items parameter parameters signal signals name description characteristic \
         characteristics",
        "项目 項目 参数 參數 信号 항목",
    ),
    (
        Column::Values,
        "value values spec specs specification specifications setting timing range rating \
         ratings contents",
        "规格 規格 定格 数值 數值",
    ),
];

/// The titles of a pin table, each as one word with no dots.
pub const PIN_NUMBER: &str =
    "pin pinno no pinnumber terminal terminalno 端子 端子no 端子番号 引脚 序号 引脚号";
pub const PIN_NAME: &str = "symbol symbols name pinname signal signalname 記号 符号 名称 assignment \
                            terminalname";
pub const PIN_DIRECTION: &str = "i/o io i/o/p input/output in/out";
/// These are the starts of titles.
pub const PIN_DESCRIPTION: &str = "descri function contents 機能 功能 说明";
