//! A generated sheet, and the ways in which the tests look into it.

use std::collections::HashSet;

use panel_gen_tests::Sandbox;
use regex::Regex;

pub struct Page(pub String);

impl Page {
    pub fn of(arguments: &[&str]) -> Self {
        Self::in_folder(&Sandbox::new(), arguments)
    }

    pub fn of_file(text: &str) -> Self {
        Self::in_folder(Sandbox::new().write("mine.ron", text), &["mine.ron"])
    }

    pub fn in_folder(sandbox: &Sandbox, arguments: &[&str]) -> Self {
        Self(
            sandbox
                .panel_gen(&[&["generate", "--target", "html", "-o", "-"], arguments].concat())
                .ok(),
        )
    }

    /// What lies between a start and the next end.
    #[track_caller]
    pub fn part(&self, start: &str, end: &str) -> Self {
        let rest = self
            .0
            .split_once(start)
            .unwrap_or_else(|| panic!("no `{start}` in:\n{}", self.0))
            .1;
        Self(rest.split_once(end).unwrap().0.to_owned())
    }

    #[track_caller]
    pub fn section(&self, id: &str) -> Self {
        self.part(&format!("<section id=\"{id}\">"), "</section>")
    }

    #[track_caller]
    pub fn drawing(&self, title: &str) -> Self {
        self.part(&format!("aria-label=\"{title}"), "</figure>")
    }

    /// The groups of each match, joined by spaces.
    pub fn find(&self, pattern: &str) -> Vec<String> {
        let groups = |found: regex::Captures<'_>| {
            found
                .iter()
                .skip(1)
                .flatten()
                .map(|group| group.as_str())
                .collect::<Vec<_>>()
                .join(" ")
        };
        Regex::new(pattern)
            .unwrap()
            .captures_iter(&self.0)
            .map(groups)
            .collect()
    }

    /// Asserts that each text is a whole table row, with `|` between its cells, or a label or note.
    #[track_caller]
    pub fn has(&self, expected: &[&str]) -> &Self {
        let cells = Regex::new("</td><td[^>]*>")
            .unwrap()
            .replace_all(&self.0, "|");
        let text = Regex::new("<[^>]*>")
            .unwrap()
            .replace_all(&cells, "")
            .replace("&#39;", "'")
            .replace("&quot;", "\"");
        for wanted in expected {
            assert!(
                text.lines()
                    .any(|line| line.trim_end_matches('|') == *wanted),
                "no `{wanted}` in:\n{text}"
            );
        }
        self
    }

    /// The level of each trace at a percentage of the width, from the top one down: `H` or `L`.
    pub fn levels(&self, x: u32) -> String {
        let traces = self.0.split("class=\"name\"").skip(1).map(|trace| {
            let lines = Self(trace.to_owned())
                .find(r#"class="(?:trace|unread)" x1="(\d+)%" y1="(\d+)" x2="(\d+)%" y2="(\d+)""#);
            let lines: Vec<Vec<u32>> = lines
                .iter()
                .map(|line| line.split(' ').map(|n| n.parse().unwrap()).collect())
                .collect();
            let name_y: u32 = Self(trace.to_owned()).find(r#"y="(\d+)""#)[0]
                .parse()
                .unwrap();
            let y = lines
                .iter()
                .find(|line| line[0] <= x && x < line[2])
                .unwrap()[1];
            if y - name_y < 10 { 'H' } else { 'L' }
        });
        traces.collect()
    }

    /// Asserts that the tags nest, and that none can run or fetch anything.
    #[track_caller]
    pub fn assert_sound(&self) {
        let (head, rest) = self.0.split_once("<!--").unwrap();
        let (comment, rest) = rest.split_once("\n-->").unwrap();
        assert!(!comment.contains(['<', '>']), "{comment}");
        let (before, rest) = rest.split_once("<style>").unwrap();
        let (style, after) = rest.split_once("</style>").unwrap();
        assert!(!style.contains("url(") && !style.contains("@import"));
        let markup = Self(format!(
            "{}{before}{after}",
            head.strip_prefix("<!DOCTYPE html>").unwrap()
        ));

        let known = "html head meta title body header p h1 h2 h3 nav a main section figure \
                     figcaption svg line rect text path circle div table thead tbody tr th td sup \
                     span ul li footer code";
        let shape = Regex::new(r#"^(/?)(\w+)((?: [\w-]+="[^"<>]*")*)(/?)>[^<>]*$"#).unwrap();
        let mut open: Vec<&str> = Vec::new();
        for tag in markup.0.split('<').skip(1) {
            let (_, [closes, name, _, is_empty]) = shape
                .captures(tag)
                .unwrap_or_else(|| panic!("malformed: <{tag}"))
                .extract();
            assert!(known.split(' ').any(|each| each == name), "<{tag}");
            if !closes.is_empty() {
                assert_eq!(open.pop(), Some(name));
            } else if is_empty.is_empty() && name != "meta" {
                open.push(name);
            }
        }
        assert!(open.is_empty(), "{open:?}");
        assert_eq!(markup.find(r#" (on\w+|src|style)=""#), [""; 0]);
        let ids = markup.find(r#" id="([^"]*)""#);
        assert_eq!(ids.iter().collect::<HashSet<_>>().len(), ids.len());
        assert_eq!(
            markup.find(r#" href="([^"]*)""#),
            ids.iter().map(|id| format!("#{id}")).collect::<Vec<_>>()
        );
        assert_eq!(self.0.chars().find(|&c| c.is_control() && c != '\n'), None);
    }
}
