//! KML 2.2: each placemark is a feature, with its name, its description and its extended data as attributes.

use std::collections::HashSet;
use std::fmt::Display;

use quick_xml::escape::{resolve_predefined_entity, unescape};
use quick_xml::events::{BytesRef, BytesStart, Event};

use super::{EXPORT_AGAIN, Layer};
use crate::Notice;
use crate::read::code_page::CodePage;
use crate::read::geometry::{Geometry, Polygon, Position};
use crate::read::line::Cell;
use crate::read::notes::{Notes, counted, quoted};

/// The encoding that the XML declaration names.
pub fn code_page(bytes: &[u8]) -> Option<CodePage> {
    let Ok(Event::Decl(declaration)) = quick_xml::Reader::from_reader(bytes).read_event() else { return None };
    CodePage::named(&declaration.encoding()?.ok()?)
}

fn invalid(why: impl Display) -> Notice {
    Notice::new(format!("this is not valid KML: {why}"), EXPORT_AGAIN)
}

/// Reads the file called `label`.
pub fn read(text: &str, label: &str, notes: &mut Notes) -> Result<Layer, Notice> {
    let mut xml = quick_xml::Reader::from_str(text);
    xml.config_mut().expand_empty_elements = true;
    let mut document = Document::default();
    loop {
        let step = match xml.read_event() {
            Ok(Event::Eof) => return document.finish(label, notes),
            Ok(event) => document.take(event),
            Err(error) => Err(error.to_string()),
        };
        step.map_err(|why| {
            let line = text.bytes().take(xml.buffer_position() as usize).filter(|&byte| byte == b'\n').count() + 1;
            invalid(format_args!("{why}, in line {line}"))
        })?;
    }
}

/// An element that has not been closed yet.
struct Open {
    kind: String,
    /// Its attribute `name`, or for a folder the text of its element `name`.
    name: String,
}

#[derive(Default)]
struct Placemark {
    /// The name, the description and the folder.
    own: Vec<(&'static str, String)>,
    data: Vec<(String, Cell<'static>)>,
    geometry: Geometry,
    /// Those of the polygon that is being read.
    rings: Polygon,
}

#[derive(Default)]
struct Document {
    open: Vec<Open>,
    /// The text since the last element began.
    text: String,
    /// The fields that a schema declares to be numbers.
    numeric: HashSet<String>,
    current: Option<Placemark>,
    placemarks: Vec<Placemark>,
    links: usize,
}

impl Document {
    fn take(&mut self, event: Event) -> Result<(), String> {
        match event {
            Event::Start(element) => self.start(&element),
            Event::End(_) => self.end()?,
            Event::Text(text) => self.text.push_str(&text.xml10_content()),
            Event::CData(text) => self.text.push_str(&text.xml10_content()),
            Event::GeneralRef(reference) => self.text.push_str(&resolved(&reference)),
            _ => {}
        }
        Ok(())
    }

    fn start(&mut self, element: &BytesStart) {
        let attribute = |name| {
            let value = element.try_get_attribute(name).ok().flatten().map(|it| it.value).unwrap_or_default();
            unescape(&value).map_or_else(|_| value.to_string(), String::from)
        };
        let kind = element.local_name().into_inner();
        match kind {
            "Placemark" => self.current = Some(Placemark::default()),
            "NetworkLink" => self.links += 1,
            "SimpleField"
                if matches!(&attribute("type")[..], "int" | "uint" | "short" | "ushort" | "float" | "double") =>
            {
                self.numeric.insert(attribute("name"));
            }
            _ => {}
        }
        self.open.push(Open { kind: kind.to_owned(), name: attribute("name") });
        self.text.clear();
    }

    fn end(&mut self) -> Result<(), String> {
        let Some(element) = self.open.pop() else { return Ok(()) };
        let text = std::mem::take(&mut self.text).trim().to_owned();
        let Some(placemark) = &mut self.current else {
            if let Some(folder) = self.open.last_mut().filter(|it| it.kind == "Folder" && element.kind == "name") {
                folder.name = text;
            }
            return Ok(());
        };
        let mut ancestors = self.open.iter().rev();
        let parent = ancestors.next();
        match (parent.map_or("", |parent| &parent.kind[..]), &element.kind[..]) {
            ("Placemark", "name") => placemark.own.push(("name", text)),
            ("Placemark", "description") if !text.is_empty() => placemark.own.push(("description", text)),
            ("Data", "value") => placemark.data.extend(parent.map(|data| (data.name.clone(), Cell::new(text, false)))),
            (_, "SimpleData") => {
                let is_number = self.numeric.contains(&element.name) && text.parse::<f64>().is_ok();
                placemark.data.push((element.name, Cell::new(text, is_number)));
            }
            ("Point", "coordinates") => placemark.geometry.points.extend(positions(&text)?),
            ("LinearRing", "coordinates") => match ancestors.next().map(|boundary| &boundary.kind[..]) {
                Some("outerBoundaryIs") => placemark.rings.insert(0, positions(&text)?),
                Some("innerBoundaryIs") => placemark.rings.push(positions(&text)?),
                _ => {}
            },
            (_, "Polygon") => placemark.geometry.add_polygon(std::mem::take(&mut placemark.rings)),
            (_, "Placemark") => {
                let folder = parent.filter(|parent| parent.kind == "Folder").map(|folder| folder.name.clone());
                placemark.own.push(("folder", folder.unwrap_or_default()));
                self.placemarks.extend(self.current.take());
            }
            _ => {}
        }
        Ok(())
    }

    fn finish(self, label: &str, notes: &mut Notes) -> Result<Layer, Notice> {
        if !self.open.is_empty() {
            return Err(invalid("it breaks off"));
        }
        let Some(first) = self.placemarks.first() else {
            return Err(match self.links > 0 {
                true => Notice::new(
                    "the KML only links to its places",
                    "Export it with the places in it, and no network link",
                ),
                false => invalid("it has no placemarks"),
            });
        };
        if self.links > 0 {
            let message = format!("any places behind its {} were not read", counted(self.links, "network link"));
            notes.warn(Notice::new(message, "If they belong here, export it with all the places in it").in_file(label));
        }
        let has_folders = self.placemarks.iter().any(|placemark| placemark.own.last() != first.own.last());
        let mut features = super::Features::default();
        for Placemark { mut own, data, geometry, .. } in self.placemarks {
            // Extended data of the same title take the place of these.
            own.retain(|(title, _)| !data.iter().any(|(other, _)| other.eq_ignore_ascii_case(title)));
            own.retain(|&(title, _)| has_folders || title != "folder");
            let own = own.into_iter().map(|(title, text)| (title.to_owned(), Cell::new(text, false)));
            features.add(own.chain(data), geometry)?;
        }
        Ok(features.layer)
    }
}

/// What `&amp;` or `&#233;` stands for. Any other entity stays as it was written.
fn resolved(reference: &BytesRef) -> String {
    let name = reference.xml10_content();
    let character = reference.resolve_char_ref().ok().flatten().map(String::from);
    character.or(resolve_predefined_entity(&name).map(String::from)).unwrap_or_else(|| format!("&{name};"))
}

/// Tuples of `longitude,latitude[,height]`, parted by spaces. Many writers put a space after the commas too.
fn positions(text: &str) -> Result<Vec<Position>, String> {
    let tight = text.split(',').map(str::trim).collect::<Vec<_>>().join(",");
    let position = |tuple: &str| {
        let numbers: Result<Vec<f64>, _> = tuple.trim_end_matches(',').split(',').map(str::parse).collect();
        match numbers.as_deref() {
            Ok(&[lon, lat] | &[lon, lat, _]) => Ok([lon, lat]),
            _ => Err(format!("{} is not a longitude and a latitude", quoted(tuple))),
        }
    };
    tight.split_whitespace().map(position).collect()
}
