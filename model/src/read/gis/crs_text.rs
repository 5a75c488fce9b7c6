//! The well-known text of a coordinate system, as nested elements such as `UNIT["grad",0.0157]`.

/// One element, with all that it holds.
#[derive(Clone, Copy)]
pub(super) struct Element<'a>(pub &'a str);

impl<'a> Element<'a> {
    /// The first element of one of `kinds` anywhere in a text.
    pub fn find(text: &'a str, kinds: &[&str]) -> Option<Self> {
        let start = kinds.iter().filter_map(|kind| text.find(&format!("{kind}["))).min()?;
        let rest = &text[start..];
        let end = marks(rest).find(|&(_, mark, depth)| mark == b']' && depth == 0);
        Some(Self(end.map_or(rest, |(end, ..)| &rest[..=end])))
    }

    pub fn is(self, kinds: &[&str]) -> bool {
        self.0.split_once('[').is_some_and(|(kind, _)| kinds.contains(&kind.trim()))
    }

    /// What stands between its commas.
    fn items(self) -> impl Iterator<Item = &'a str> {
        let mut start = self.0.find('[').map_or(0, |at| at + 1);
        let ends = marks(self.0).filter(|&(_, mark, depth)| matches!((mark, depth), (b',', 1) | (b']', 0)));
        ends.filter_map(move |(end, ..)| self.0.get(std::mem::replace(&mut start, end + 1)..end)).map(str::trim)
    }

    /// Its word or number at a place, counted from 0, without quotes.
    pub fn value(self, place: usize) -> &'a str {
        self.items().nth(place).unwrap_or_default().trim_matches('"')
    }

    /// The elements of one of `kinds` that it holds itself.
    pub fn children(self, kinds: &[&str]) -> impl Iterator<Item = Self> {
        self.items().map(Self).filter(move |child| child.is(kinds))
    }
}

/// The place of each bracket and comma outside quotes, with the depth after it.
fn marks(text: &str) -> impl Iterator<Item = (usize, u8, i32)> {
    let mut depth = 0;
    let mut is_quoted = false;
    text.bytes().enumerate().filter_map(move |(at, byte)| {
        is_quoted ^= byte == b'"';
        if is_quoted || !b"[],".contains(&byte) {
            return None;
        }
        depth += i32::from(byte == b'[') - i32::from(byte == b']');
        Some((at, byte, depth))
    })
}
