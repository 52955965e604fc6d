//! Makes PDFs in the shapes that vendors' sheets have.

const HEIGHT: f32 = 842.0;
const LEFT: f32 = 50.0;
const ROW: f32 = 18.0;

/// A page, written from the top down.
#[derive(Clone, Default)]
pub struct Page {
    operators: String,
    /// How far down the page is filled.
    filled: f32,
    entries: String,
    picture: Option<(String, Vec<u8>)>,
}

impl Page {
    pub fn new() -> Self {
        Self {
            filled: 60.0,
            ..Self::default()
        }
    }

    pub fn raw(mut self, operators: &str) -> Self {
        self.operators += &format!("{operators}\n");
        self
    }

    /// Text whose baseline is `y` below the top. `t_CLK` has a subscript and `5^1` a superscript.
    pub fn text(self, x: f32, y: f32, text: &str) -> Self {
        let text = text
            .replace('\\', "\\\\")
            .replace('(', "\\(")
            .replace(')', "\\)");
        let shown = match (text.split_once('_'), text.split_once('^')) {
            (Some((base, small)), _) => format!("({base}) Tj /F1 6 Tf -2 Ts ({small}) Tj 0 Ts"),
            (_, Some((base, small))) => format!("({base}) Tj /F1 6 Tf 4 Ts ({small}) Tj 0 Ts"),
            _ => format!("({text}) Tj"),
        };
        self.raw(&format!("BT /F1 9 Tf {x} {} Td {shown} ET", HEIGHT - y))
    }

    pub fn line(mut self, text: &str) -> Self {
        self.filled += ROW;
        let y = self.filled;
        self.text(LEFT, y, text)
    }

    /// A ruled table from lines of cells between `|`. A cell `<` is merged with the one to its
    /// left, and `"` with the one above.
    pub fn table(mut self, widths: &[f32], table: &str) -> Self {
        let rows: Vec<Vec<&str>> = table
            .lines()
            .map(|row| row.split('|').map(str::trim).collect())
            .collect();
        let top = self.filled + ROW / 2.0;
        for (row, cells) in rows.iter().enumerate() {
            for (column, text) in cells
                .iter()
                .enumerate()
                .filter(|(_, text)| !["<", "\""].contains(text))
            {
                let across = 1 + cells[column + 1..]
                    .iter()
                    .take_while(|cell| **cell == "<")
                    .count();
                let down = 1 + rows[row + 1..]
                    .iter()
                    .take_while(|cells| cells[column] == "\"")
                    .count();
                let x = LEFT + widths[..column].iter().sum::<f32>();
                let width: f32 = widths[column..column + across].iter().sum();
                let (y, height) = (top + ROW * row as f32, ROW * down as f32);
                let indent = ((width - 4.6 * text.len() as f32) / 2.0).max(4.0);
                self = self
                    .raw(&format!(
                        "0.6 w {x} {} {width} {height} re S",
                        HEIGHT - y - height
                    ))
                    .text(x + indent, y + height / 2.0 + 3.0, text);
            }
        }
        self.filled = top + ROW * rows.len() as f32;
        self
    }

    /// Draws another page over this one.
    pub fn beneath(self, other: Self) -> Self {
        self.raw(&other.operators)
    }

    /// Draws all of it again a little to the side, as some programs make bold text.
    pub fn overprinted(self) -> Self {
        let again = format!("q 1 0 0 1 0.3 0.2 cm\n{}Q", self.operators);
        self.raw(&again)
    }

    /// Lays it on its side, with no entry that tells a viewer so.
    pub fn on_its_side(mut self) -> Self {
        self.operators = format!("0 1 -1 0 {HEIGHT} 0 cm\n{}", self.operators);
        self.entries = "/MediaBox [0 0 842 595]".to_owned();
        self
    }

    /// An image across the page below what is filled. `entries` describe its data.
    pub fn picture(mut self, entries: &str, data: Vec<u8>, height: f32) -> Self {
        self.picture = Some((
            format!("/Subtype /Image /BitsPerComponent 8 {entries}"),
            data,
        ));
        self.filled += 10.0 + height;
        let bottom = HEIGHT - self.filled;
        self.raw(&format!("q 595 0 0 {height} 0 {bottom} cm /Picture Do Q"))
    }
}

/// A file of numbered objects. The first is its catalogue.
pub fn file(objects: &[Vec<u8>], trailer: &str) -> Vec<u8> {
    let mut bytes = b"%PDF-1.4\n".to_vec();
    let mut table = format!("xref\n0 {}\n0000000000 65535 f \n", objects.len() + 1);
    for (number, object) in (1..).zip(objects) {
        table += &format!("{:010} 00000 n \n", bytes.len());
        bytes.extend(
            [
                format!("{number} 0 obj\n").as_bytes(),
                object,
                b"\nendobj\n",
            ]
            .concat(),
        );
    }
    let (size, start) = (objects.len() + 1, bytes.len());
    let end = format!(
        "{table}trailer\n<< /Size {size} /Root 1 0 R {trailer} >>\nstartxref\n{start}\n%%EOF\n"
    );
    [bytes, end.into_bytes()].concat()
}

pub fn stream(entries: &str, data: &[u8]) -> Vec<u8> {
    let start = format!("<< {entries} /Length {} >>\nstream\n", data.len());
    [start.as_bytes(), data, b"\nendstream"].concat()
}

/// The objects of a PDF. The third is its font, and each page has three from the fifth on: itself,
/// its contents and its picture.
pub fn objects(pages: &[Page]) -> Vec<Vec<u8>> {
    let kids: String = (0..pages.len())
        .map(|page| format!("{} 0 R ", 5 + 3 * page))
        .collect();
    let mut objects = vec![
        b"<< /Type /Catalog /Pages 2 0 R >>".to_vec(),
        format!(
            "<< /Type /Pages /Count {} /Kids [{kids}] /MediaBox [0 0 595 842] >>",
            pages.len()
        )
        .into_bytes(),
        b"<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /ToUnicode 4 0 R >>".to_vec(),
        b"null".to_vec(),
    ];
    for page in pages {
        let (contents, picture) = (objects.len() + 2, objects.len() + 3);
        let resources = format!("/Font << /F1 3 0 R >> /XObject << /Picture {picture} 0 R >>");
        let entries = format!(
            "/Contents {contents} 0 R /Resources << {resources} >> {}",
            page.entries
        );
        objects.push(format!("<< /Type /Page /Parent 2 0 R {entries} >>").into_bytes());
        objects.push(stream("", page.operators.as_bytes()));
        objects.push(
            page.picture
                .as_ref()
                .map_or(b"null".to_vec(), |(entries, data)| stream(entries, data)),
        );
    }
    objects
}

pub fn pdf(pages: &[Page]) -> Vec<u8> {
    file(&objects(pages), "")
}

/// A PDF that looks right, but whose font says that the character `!` is `first`, and so on.
pub fn garbled(pages: &[Page], first: u16) -> Vec<u8> {
    let map = format!(
        "/CIDInit /ProcSet findresource begin 12 dict begin begincmap /CMapType 2 def\n\
         1 begincodespacerange <00> <FF> endcodespacerange\n\
         1 beginbfrange <21> <7E> <{first:04X}> endbfrange\nendcmap end end"
    );
    let mut objects = objects(pages);
    objects[3] = stream("", map.as_bytes());
    file(&objects, "")
}

/// The pages as a printer sets them two to a sheet.
pub fn two_up(pages: &[Page]) -> Vec<u8> {
    let sheet = |pair: &[Page]| {
        let halves = pair.iter().zip([0, 421]);
        let placed = |(page, left): (&Page, i32)| {
            format!("q 0.7071 0 0 0.7071 {left} 0 cm\n{}Q\n", page.operators)
        };
        Page {
            operators: halves.map(placed).collect(),
            entries: "/MediaBox [0 0 842 595]".to_owned(),
            ..Page::default()
        }
    };
    pdf(&pages.chunks(2).map(sheet).collect::<Vec<_>>())
}
