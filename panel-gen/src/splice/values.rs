//! Changes single values at any depth. A step of a path is a field's name or an item's index.

use panel_spec::{Child, Splice};

use super::Edit;

impl Edit {
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Replaces a value, or adds it as a field, with the fields around it that the file lacks.
    pub fn set_value(&mut self, path: &[&str], value: &str) -> Option<()> {
        if let Some(old) = Splice::entry(&self.outline, path) {
            self.put(old.value, value);
            return Some(());
        }
        let (name, parent) = path.split_last()?;
        name.parse::<usize>().err()?;
        match parent.is_empty() || Splice::entry(&self.outline, parent).is_some() {
            true => self.add(parent, &format!("{name}: {value}")),
            false => self.set_value(parent, &format!("({name}: {value})")),
        }
    }

    /// Adds an item to a list, which the file need not have yet.
    pub fn push(&mut self, list: &[&str], item: &str) -> Option<()> {
        if Splice::entry(&self.outline, list).is_none() {
            self.set_value(list, "[]")?;
        }
        self.add(list, item)
    }

    /// Removes a field or an item, if the file has it.
    pub fn remove_value(&mut self, path: &[&str]) {
        let (Some(entry), Some((_, parent))) =
            (Splice::entry(&self.outline, path), path.split_last())
        else {
            return;
        };
        let before = self.outline[..entry.whole.start].trim_end_matches(' ');
        let after = self.outline[entry.whole.end..].trim_start_matches(' ');
        if before.ends_with(['\n', '\t']) && after.starts_with(['\r', '\n']) {
            return self.remove(entry.whole);
        }
        let siblings = Splice::items(&self.outline, parent);
        let follows_one = siblings.iter().any(|it| it.end == before.len());
        let range = match follows_one && entry.whole.end == entry.value.end {
            true => before.len() - 1..entry.whole.end,
            false => entry.whole.start..self.outline.len() - after.len(),
        };
        self.put(range, "");
    }

    /// Removes the lines of comment that are picked by their number and their text. They are
    /// counted from 0, and only those that have a line to themselves.
    pub fn remove_comment_lines(&mut self, is_meant: impl Fn(usize, &str) -> bool) {
        let comments = comment_lines(&self.outline).enumerate();
        let meant = comments.filter(|(number, (_, text))| is_meant(*number, text));
        let ranges: Vec<_> = meant.map(|(_, (range, _))| range).collect();
        ranges.into_iter().rev().for_each(|it| self.remove(it));
    }

    /// What is written on one line stays on one line, unless it is an empty list.
    fn add(&mut self, parent: &[&str], entry: &str) -> Option<()> {
        let Splice::Append { closing, .. } = Splice::end_of(&self.outline, parent)? else {
            return None;
        };
        let end = self.outline[..closing].trim_end_matches([' ', '\t']);
        if end.ends_with(['\n', '[']) {
            return self.append(parent, &format!("{entry},"));
        }
        let whole = Splice::entry(&self.outline, parent).map(|it| it.value);
        let last = Splice::children(&self.outline, whole).last();
        match last {
            Some(Child { value, .. }) => self.put(value.end..value.end, &format!(", {entry}")),
            None => self.put(closing..closing, entry),
        }
        Some(())
    }
}

/// The place of each comment that has a line to itself, and its text.
pub(crate) fn comment_lines(text: &str) -> impl Iterator<Item = (std::ops::Range<usize>, &str)> {
    let mut end = 0;
    text.split_inclusive('\n').filter_map(move |line| {
        end += line.len();
        let comment = line.trim_start_matches([' ', '\t']);
        let start = end - comment.len();
        let comment = comment.trim_end_matches(['\r', '\n']);
        Some((
            start..start + comment.len(),
            comment.strip_prefix("//")?.trim(),
        ))
    })
}
