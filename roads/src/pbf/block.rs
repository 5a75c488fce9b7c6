//! The nodes, ways and relations in one block. Nothing in it is trusted: every index and sum is checked.

use std::borrow::Cow;

use protozero::Message;
use protozero::field::FieldValue;

use super::Fault;
use crate::point::{Bounds, Point};

/// Keys and values.
pub(crate) type Tags<'a> = [(&'a str, &'a str)];

/// The kinds of element, numbered as the members of a relation are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Node,
    Way,
    Relation,
}

pub(crate) struct Member<'a> {
    pub kind: Kind,
    pub id: i64,
    pub role: &'a str,
}

/// Refuses a file that needs what this reader lacks, and gives the box that the file states.
pub(super) fn header(bytes: &[u8]) -> Result<Option<Bounds>, Fault> {
    let mut bounds = None;
    for field in Message::new(bytes).fields() {
        let field = field?;
        match field.number {
            1 => {
                let sides: [_; 5] = fields(field.value.get_message()?)?;
                let side = |number: usize| Ok::<_, Fault>(required(&sides[number])?.get_sint64()? as f64 / 1e9);
                bounds = Some(Bounds { west: side(1)?, east: side(2)?, north: side(3)?, south: side(4)? });
            }
            4 => match field.value.get_string()? {
                "OsmSchema-V0.6" | "DenseNodes" | "LocationsOnWays" => {}
                feature => return Err(Fault::Unsupported(format!("the feature \"{feature}\""))),
            },
            _ => {}
        }
    }
    Ok(bounds)
}

pub(crate) struct Block<'a> {
    strings: Vec<Cow<'a, str>>,
    groups: Vec<Message<'a>>,
    /// Nanodegrees in one step of a coordinate.
    granularity: i64,
    /// Nanodegrees north and east.
    offset: [i64; 2],
}

impl<'a> Block<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Result<Self, Fault> {
        let mut block = Self { strings: Vec::new(), groups: Vec::new(), granularity: 100, offset: [0; 2] };
        for field in Message::new(bytes).fields() {
            let field = field?;
            match field.number {
                1 => {
                    for string in field.value.get_message()?.fields() {
                        block.strings.push(String::from_utf8_lossy(string?.value.get_bytes()?));
                    }
                }
                2 => block.groups.push(field.value.get_message()?),
                17 => block.granularity = field.value.get_int64()?,
                19 => block.offset[0] = field.value.get_int64()?,
                20 => block.offset[1] = field.value.get_int64()?,
                _ => {}
            }
        }
        Ok(block)
    }

    /// How many messages there are of nodes, of ways and of relations. One message may hold many nodes.
    pub fn census(&self) -> Result<[usize; 3], Fault> {
        let mut counts = [0; 3];
        for field in self.groups.iter().flat_map(Message::fields) {
            match field?.number {
                1 | 2 => counts[0] += 1,
                3 => counts[1] += 1,
                4 => counts[2] += 1,
                _ => {}
            }
        }
        Ok(counts)
    }

    /// Visits each node's id, position and tags.
    pub fn nodes(&self, mut visit: impl FnMut(i64, Point, &Tags)) -> Result<(), Fault> {
        self.each(1, |node, tags| {
            let number = |field: usize| Ok::<_, Fault>(required(&node[field])?.get_sint64()?);
            visit(number(1)?, self.point([number(8)?, number(9)?])?, tags);
            Ok(())
        })?;
        for dense in self.elements(2) {
            let dense = dense?;
            let (ids, lats, lons) = (sums(&dense[1])?, sums(&dense[8])?, sums(&dense[9])?);
            if ids.len() != lats.len() || ids.len() != lons.len() {
                return Err(Fault::Damaged);
            }
            // Keys and values alternate, and a zero ends each node's.
            let (mut words, mut tags) = (numbers(&dense[10])?, Vec::new());
            for ((id, lat), lon) in ids.into_iter().zip(lats).zip(lons) {
                tags.clear();
                while let Some(key) = words.next().transpose()?.filter(|&key| key != 0) {
                    tags.push((self.string(key)?, self.string(words.next().ok_or(Fault::Damaged)??)?));
                }
                visit(id, self.point([lat, lon])?, &tags);
            }
        }
        Ok(())
    }

    /// Visits each way's id and tags, with the means to decode its nodes.
    pub fn ways(&self, mut visit: impl FnMut(i64, &Tags, WayNodes) -> Result<(), Fault>) -> Result<(), Fault> {
        self.each(3, |way, tags| visit(required(&way[1])?.get_int64()?, tags, WayNodes { block: self, way }))
    }

    /// Visits the members of each relation whose tags `digest` accepts, with the digest.
    pub fn relations<T>(
        &self,
        digest: impl Fn(&Tags) -> Option<T>,
        mut visit: impl FnMut(&[Member], T),
    ) -> Result<(), Fault> {
        self.each(4, |relation, tags| {
            let Some(digest) = digest(tags) else { return Ok(()) };
            let (mut roles, mut kinds, mut members) = (numbers(&relation[8])?, numbers(&relation[10])?, Vec::new());
            for id in sums(&relation[9])? {
                let (role, kind) = roles.next().zip(kinds.next()).ok_or(Fault::Damaged)?;
                let kind = *[Kind::Node, Kind::Way, Kind::Relation].get(kind? as usize).ok_or(Fault::Damaged)?;
                members.push(Member { kind, id, role: self.string(role?)? });
            }
            visit(&members, digest);
            Ok(())
        })
    }

    fn elements(&self, number: u64) -> impl Iterator<Item = Result<Element<'a>, Fault>> {
        let all = self.groups.iter().flat_map(Message::fields);
        let wanted = all.filter(move |field| !field.as_ref().is_ok_and(|field| field.number != number));
        wanted.map(|field| fields(field?.value.get_message()?))
    }

    /// Visits the elements of a kind that lists its keys in field 2 and its values in field 3.
    fn each(&self, number: u64, mut visit: impl FnMut(&Element, &Tags) -> Result<(), Fault>) -> Result<(), Fault> {
        let mut tags = Vec::new();
        for element in self.elements(number) {
            let element = element?;
            tags.clear();
            let mut values = numbers(&element[3])?;
            for key in numbers(&element[2])? {
                tags.push((self.string(key?)?, self.string(values.next().ok_or(Fault::Damaged)??)?));
            }
            visit(&element, &tags)?;
        }
        Ok(())
    }

    fn string(&self, index: u32) -> Result<&str, Fault> {
        self.strings.get(index as usize).map(AsRef::as_ref).ok_or(Fault::Damaged)
    }

    fn point(&self, steps: [i64; 2]) -> Result<Point, Fault> {
        let units = |axis: usize, degrees: i64| {
            let units = steps[axis].checked_mul(self.granularity)?.checked_add(self.offset[axis])? / 100;
            (units.abs() <= degrees * 10_000_000).then_some(units as i32)
        };
        units(0, 90).zip(units(1, 180)).map(|(lat, lon)| Point { lat, lon }).ok_or(Fault::Damaged)
    }
}

/// The nodes of a way, not yet decoded.
pub(crate) struct WayNodes<'a> {
    block: &'a Block<'a>,
    way: &'a Element<'a>,
}

impl WayNodes<'_> {
    pub fn ids(&self) -> Result<Vec<i64>, Fault> {
        sums(&self.way[8])
    }

    /// Their positions if the file has the feature `LocationsOnWays`, and otherwise none.
    pub fn points(&self) -> Result<Vec<Point>, Fault> {
        let steps = sums(&self.way[9])?.into_iter().zip(sums(&self.way[10])?);
        // A node that the writer did not have is given a position off the globe.
        Ok(steps.map(|(lat, lon)| self.block.point([lat, lon]).unwrap_or(Point::MISSING)).collect())
    }
}

/// The fields of an element, by number. None that matters is numbered above 10.
type Element<'a> = [Option<FieldValue<'a>>; 11];

fn fields<const N: usize>(message: Message<'_>) -> Result<[Option<FieldValue<'_>>; N], Fault> {
    let mut fields = [const { None }; N];
    for field in message.fields() {
        let field = field?;
        // The format packs each list into one field, so a second of the same number is damage.
        if fields.get_mut(field.number as usize).is_some_and(|slot| slot.replace(field.value).is_some()) {
            return Err(Fault::Damaged);
        }
    }
    Ok(fields)
}

fn required<'a, 'b>(field: &'b Option<FieldValue<'a>>) -> Result<&'b FieldValue<'a>, Fault> {
    field.as_ref().ok_or(Fault::Damaged)
}

fn numbers(field: &Option<FieldValue>) -> Result<impl Iterator<Item = Result<u32, protozero::Error>>, Fault> {
    Ok(field.as_ref().map(FieldValue::get_repeated_uint32).transpose()?.into_iter().flatten())
}

/// A list that is stored as the differences between its numbers.
fn sums(field: &Option<FieldValue>) -> Result<Vec<i64>, Fault> {
    let (mut sum, mut sums) = (0_i64, Vec::new());
    for difference in field.as_ref().map(FieldValue::get_repeated_sint64).transpose()?.into_iter().flatten() {
        sum = sum.checked_add(difference?).ok_or(Fault::Damaged)?;
        sums.push(sum);
    }
    Ok(sums)
}
