//! Breaks long statements as the kernel's style has it: after a comma or a `|`, with the next line
//! aligned to the open parenthesis, or else to the value that is assigned.

const WIDTH: usize = 80;
const TAB: usize = 8;
/// checkpatch objects to any longer line.
const MOST: usize = 100;
/// What stands before the foot's command, which no other file breaks.
const COMMAND: &str = " *   ";

/// The source, with each statement and each function's head made to fit where that is possible.
pub(super) fn fold(source: &str) -> String {
    let is_statement = |line: &str| {
        line.starts_with("static ") || (line.starts_with('\t') && line.ends_with([';', ',']))
    };
    let fit = |line: &str| {
        if is_statement(line) {
            fold_line(line)
        } else if let Some(command) = line.strip_prefix(COMMAND).filter(|_| line.len() > MOST) {
            fold_command(command)
        } else {
            line.to_owned()
        }
    };
    source.lines().map(|line| fit(line) + "\n").collect()
}

/// Puts each flag on a line of its own, as a shell takes it.
fn fold_command(command: &str) -> String {
    let continued = format!(" \\\n{COMMAND}  --");
    format!("{COMMAND}{}", command.replace(" --", &continued))
}

/// The parts between which a statement may break. A string stays whole.
fn pieces(statement: &str) -> impl Iterator<Item = &str> {
    let (mut is_quoted, mut previous) = (false, ' ');
    statement.split(move |c: char| {
        is_quoted ^= c == '"';
        let may_break = c == ' ' && !is_quoted && matches!(previous, ',' | '|');
        previous = c;
        may_break
    })
}

fn fold_line(line: &str) -> String {
    let statement = line.trim_start_matches('\t');
    let tabs = line.len() - statement.len();
    let mut out = "\t".repeat(tabs);
    let mut column = tabs * TAB;
    let value = column + statement.find("= ").map_or(TAB, |place| place + 2);
    let mut open: Vec<usize> = Vec::new();
    let mut is_quoted = false;
    for (index, piece) in pieces(statement).enumerate() {
        let indent = open.last().copied().unwrap_or(value);
        if index > 0 && column + 1 + piece.len() > WIDTH && indent < column {
            out += &format!(
                "\n{}{}",
                "\t".repeat(indent / TAB),
                " ".repeat(indent % TAB)
            );
            column = indent;
        } else if index > 0 {
            out.push(' ');
            column += 1;
        }
        for c in piece.chars() {
            column += 1;
            match c {
                '"' => is_quoted = !is_quoted,
                '(' if !is_quoted => open.push(column),
                ')' if !is_quoted => drop(open.pop()),
                _ => {}
            }
        }
        out += piece;
    }
    out
}
