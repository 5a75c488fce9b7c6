//! Writes an `.osm.pbf` file, for the generated country and for the tests' small extracts.

use std::collections::HashMap;
use std::io::{self, Write};

use flate2::Compression;
use flate2::write::ZlibEncoder;

/// As many as the usual tools put in a block.
const ELEMENTS_PER_BLOCK: usize = 8000;

/// A protobuf message under construction.
#[derive(Default)]
struct Message(Vec<u8>);

impl Message {
    fn varint(&mut self, mut value: u64) {
        while value >= 0x80 {
            self.0.push(value as u8 | 0x80);
            value >>= 7;
        }
        self.0.push(value as u8);
    }

    fn number(mut self, field: u64, value: u64) -> Self {
        self.varint(field << 3);
        self.varint(value);
        self
    }

    fn bytes(mut self, field: u64, bytes: &[u8]) -> Self {
        self.varint(field << 3 | 2);
        self.varint(bytes.len() as u64);
        self.0.extend(bytes);
        self
    }

    fn packed(self, field: u64, values: impl IntoIterator<Item = u64>) -> Self {
        let mut packed = Self::default();
        values.into_iter().for_each(|value| packed.varint(value));
        self.bytes(field, &packed.0)
    }

    fn deltas(self, field: u64, values: impl IntoIterator<Item = i64>) -> Self {
        let mut last = 0;
        let deltas = values.into_iter().map(|value| value - std::mem::replace(&mut last, value));
        self.packed(field, deltas.map(|delta| (delta << 1 ^ delta >> 63) as u64))
    }
}

/// Takes nodes, then ways, then relations. Tags are written `key=value|key=value`.
pub struct Writer<W> {
    out: W,
    compressed: bool,
    strings: HashMap<String, u64>,
    nodes: Vec<[i64; 3]>,
    node_tags: Vec<u64>,
    group: Message,
    /// The field number and count of the elements in the open block.
    open: (u64, usize),
}

impl<W: Write> Writer<W> {
    pub fn new(out: W, compressed: bool) -> io::Result<Self> {
        let (strings, nodes, node_tags, group, open) = Default::default();
        let mut writer = Self { out, compressed, strings, nodes, node_tags, group, open };
        writer.blob("OSMHeader", Message::default().bytes(4, b"OsmSchema-V0.6").bytes(4, b"DenseNodes"))?;
        Ok(writer)
    }

    pub fn node(&mut self, id: i64, lat: f64, lon: f64, tags: &str) -> io::Result<()> {
        self.make_room(2)?;
        self.nodes.push([id, (lat * 1e7).round() as i64, (lon * 1e7).round() as i64]);
        let tags = self.tags(tags);
        self.node_tags.extend(tags.into_iter().flatten().chain([0]));
        Ok(())
    }

    pub fn way(&mut self, id: i64, nodes: &[i64], tags: &str) -> io::Result<()> {
        self.element(3, id, tags, |_, way| way.deltas(8, nodes.iter().copied()))
    }

    /// A way that holds the latitude and longitude of each of its nodes.
    #[allow(dead_code, reason = "only the tests write these")]
    pub fn located_way(&mut self, id: i64, nodes: &[(i64, [f64; 2])], tags: &str) -> io::Result<()> {
        let axis = |axis: usize| nodes.iter().map(move |node| (node.1[axis] * 1e7).round() as i64);
        let ids = nodes.iter().map(|node| node.0);
        self.element(3, id, tags, |_, way| way.deltas(8, ids).deltas(9, axis(0)).deltas(10, axis(1)))
    }

    /// Each member is its role, whether it is a way rather than a node, and its id.
    pub fn relation(&mut self, id: i64, members: &[(&str, bool, i64)], tags: &str) -> io::Result<()> {
        self.element(4, id, tags, |writer, relation| {
            relation
                .packed(8, members.iter().map(|member| writer.string(member.0)))
                .deltas(9, members.iter().map(|member| member.2))
                .packed(10, members.iter().map(|member| u64::from(member.1)))
        })
    }

    pub fn finish(mut self) -> io::Result<W> {
        self.make_room(0)?;
        self.out.flush()?;
        Ok(self.out)
    }

    fn element(
        &mut self,
        field: u64,
        id: i64,
        tags: &str,
        rest: impl FnOnce(&mut Self, Message) -> Message,
    ) -> io::Result<()> {
        self.make_room(field)?;
        let tags = self.tags(tags);
        let start = Message::default().number(1, id as u64);
        let element =
            rest(self, start.packed(2, tags.iter().map(|tag| tag[0])).packed(3, tags.iter().map(|tag| tag[1])));
        self.group = std::mem::take(&mut self.group).bytes(field, &element.0);
        Ok(())
    }

    fn string(&mut self, text: &str) -> u64 {
        let next = self.strings.len() as u64 + 1;
        *self.strings.entry(text.into()).or_insert(next)
    }

    fn tags(&mut self, tags: &str) -> Vec<[u64; 2]> {
        tags.split('|')
            .filter_map(|tag| tag.split_once('='))
            .map(|(key, value)| [self.string(key), self.string(value)])
            .collect()
    }

    /// Writes the open block if it is full or holds another kind of element.
    fn make_room(&mut self, field: u64) -> io::Result<()> {
        if self.open.1 > 0 && (self.open.0 != field || self.open.1 == ELEMENTS_PER_BLOCK) {
            let mut group = std::mem::take(&mut self.group);
            if !self.nodes.is_empty() {
                let nodes = std::mem::take(&mut self.nodes);
                let column = |column: usize| nodes.iter().map(move |node| node[column]);
                let dense = Message::default().deltas(1, column(0)).deltas(8, column(1)).deltas(9, column(2));
                group = group.bytes(2, &dense.packed(10, self.node_tags.drain(..)).0);
            }
            let mut strings: Vec<(String, u64)> = self.strings.drain().collect();
            strings.sort_by_key(|string| string.1);
            let table = strings
                .iter()
                .fold(Message::default().bytes(1, b""), |table, (text, _)| table.bytes(1, text.as_bytes()));
            self.blob("OSMData", Message::default().bytes(1, &table.0).bytes(2, &group.0))?;
            self.open.1 = 0;
        }
        self.open = (field, self.open.1 + 1);
        Ok(())
    }

    fn blob(&mut self, kind: &str, content: Message) -> io::Result<()> {
        let blob = if self.compressed {
            let mut encoder = ZlibEncoder::new(Vec::new(), Compression::new(3));
            encoder.write_all(&content.0)?;
            Message::default().number(2, content.0.len() as u64).bytes(3, &encoder.finish()?)
        } else {
            Message::default().bytes(1, &content.0)
        };
        let header = Message::default().bytes(1, kind.as_bytes()).number(3, blob.0.len() as u64);
        self.out.write_all(&[&(header.0.len() as u32).to_be_bytes(), &header.0[..], &blob.0].concat())
    }
}
