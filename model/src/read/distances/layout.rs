//! The two shapes of a distance table, and how to recognise them from the first rows.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::unknown::not_sites;
use crate::Notice;
use crate::names::fold;
use crate::read::format::Format;
use crate::read::header::{Header, best, is_time, is_total};
use crate::read::line::Line;
use crate::read::notes::listed;
use crate::read::number::{duration, is_dash, is_missing, is_number};
use crate::read::role::Role;
use crate::read::sheet::Sheet;
use crate::read::sites::Sites;
use crate::read::unit::Measure;

/// The headers of the long form, best first, from QNEAT3, openrouteservice, ArcGIS and QGIS among others. A shapefile
/// cuts them to ten letters.
const FROM: &str = "from origin fromname originname source start fromid originoid originid inputid sourceid \
    origem origen origine von";
const TO: &str = "to destination toname destinationname target dest end toid destinationoid destinationid \
    targetid destid destinatio destino destinazione nach";
const DISTANCE: &str = "distance dist km kilometres kilometers metres meters miles distancekm roaddistance roadkm \
    totaldistance totalkilometers totalkilometres totalmeters totalmiles totallength length totalcost distancia \
    distanza entfernung afstand totalkilo totalmete totalmile totalleng totaldist";

const TIME: &str = "time minutes duration traveltime drivetime drivingtime seconds hours min totaltime totaltraveltime \
    totalminutes totaltrucktraveltime totaltrav totalminu totalcost";

/// Whether a cell holds a figure: a number, or a time such as `1:05`.
fn is_figure(text: &str) -> bool {
    is_number(text) || duration(text).is_some()
}

#[derive(Clone)]
pub(super) struct Column {
    pub index: usize,
    pub title: String,
}

impl Column {
    /// A column, called by its header or else by its number.
    fn of(header: Option<&Line>, index: usize) -> Self {
        let title = header.map(|header| header.text(index)).filter(|title| !title.is_empty());
        Self { index, title: title.map_or_else(|| (index + 1).to_string(), String::from) }
    }
}

pub(super) struct Layout {
    /// The header's row. The distances follow it.
    pub row: usize,
    /// How many cells a row may have.
    pub width: usize,
    pub shape: Shape,
}

pub(super) enum Shape {
    Long(Long),
    Matrix(Matrix),
}

/// One row for each pair.
pub(super) struct Long {
    pub from: Column,
    pub to: Column,
    pub distance: Column,
    /// ArcGIS numbers the two ends its own way, and gives their names or our ids here as `A - B`.
    route: Option<usize>,
}

/// One row for each origin, and one column for each destination.
pub(super) struct Matrix {
    pub origin: Column,
    /// Each column with its site.
    pub destinations: Vec<(Column, usize)>,
    /// The titles of the columns that hold distances but name no site.
    pub strangers: Vec<String>,
    /// The titles and the corner cell, which may state the unit.
    pub caption: String,
}

impl Layout {
    pub fn find(sheet: &mut Sheet, role: Role, sites: &Sites, format: &Format) -> Result<Self, Notice> {
        let mapping = ["from", "to", role.noun()].map(|key| format.get(role, key));
        let mut found = sheet.recognise(|head| {
            let named = head.iter().find_map(|line| Self::named(line, mapping, role.measure()));
            let is_mapped = mapping.iter().any(Option::is_some);
            let three = Self::three_columns(head, sites).filter(|_| !is_mapped);
            let is_plainly_long = three.as_ref().is_some_and(|three| three.is_plainly_long(head, sites));
            named.or_else(|| Self::matrix(head, sites).filter(|_| !is_plainly_long)).or(three)
        });
        if let Some(Self { shape: Shape::Long(long), row, .. }) = &mut found {
            long.route = long.route.filter(|&column| {
                let names_site = |line: Line| routes(line.text(column)).flatten().any(|name| sites.get(name).is_some());
                sheet.lines_after(*row).flatten().any(names_site)
            });
        }
        found.ok_or_else(|| {
            if let Some(notice) = to_strangers(&sheet.head(), sites) {
                return notice.in_file(&sheet.label);
            }
            sheet.unrecognised(|line| {
                let titles = listed(line.filled().map(|(_, title)| title));
                let noun = role.noun();
                let message =
                    format!("this is neither a matrix of our sites nor rows of from, to and {noun}: {titles}");
                let cure = format!(
                    "Put site names along both edges, or name the three columns in scenario.toml under [{noun}s], \
                    as from = \"…\", to = \"…\" and {noun} = \"…\""
                );
                Notice::new(message, cure)
            })
        })
    }

    /// Long form under a header that we know, or that the settings describe.
    fn named(header: &Line, mapping: [Option<&str>; 3], measure: Measure) -> Option<Self> {
        let column = |wanted: Option<&str>, synonyms: &str, measure: Measure| {
            let rank = |index| match wanted {
                Some(wanted) => (fold(header.text(index)) == fold(wanted)).then_some(0),
                None => Header::new(header.text(index)).rank(synonyms, measure),
            };
            // A table of pairs is narrow, and ranking every cell of a wide matrix would be slow.
            match best((0..header.cells.len().min(200)).map(rank))[..] {
                [index] => Some(Column::of(Some(header), index)),
                _ => None,
            }
        };
        let distances = || column(mapping[2], DISTANCE, Measure::Km);
        let times = || {
            let is_guessed = mapping[2].is_none() && header.cells.len() > 3;
            let timed = header.filled().take(200).find(|(_, title)| is_guessed && is_time(title));
            column(mapping[2], TIME, Measure::Minutes).or(timed.map(|(index, _)| Column::of(Some(header), index)))
        };
        let long = Long {
            from: column(mapping[0], FROM, Measure::Other)?,
            to: column(mapping[1], TO, Measure::Other)?,
            // A table of the other measure alone is recognised, so that it can be refused for what it is.
            distance: if measure == Measure::Km { distances().or_else(times) } else { times().or_else(distances) }?,
            route: column(None, "name", Measure::Other).map(|column| column.index),
        };
        Some(Self { row: header.number, width: header.cells.len(), shape: Shape::Long(long) })
    }

    /// Long form under any header or none: rows of just two sites and a number.
    fn three_columns(head: &[Line], sites: &Sites) -> Option<Self> {
        let is_pair = |line: &Line| (0..2).any(|column| sites.get(line.text(column)).is_some());
        let first = head.iter().position(|line| is_pair(line) || is_figure(line.text(2)))?;
        let rows = &head[first..];
        let has_both =
            |line: &Line| is_figure(line.text(2)) && (0..2).all(|column| sites.get(line.text(column)).is_some());
        let is_long = rows.iter().all(|line| line.filled().all(|(column, _)| column < 3)) && rows.iter().any(has_both);
        let header = head[..first].last().filter(|line| line.filled().count() == 3);
        let [from, to, distance] = [0, 1, 2].map(|index| Column::of(header, index));
        let shape = Shape::Long(Long { from, to, distance, route: None });
        is_long.then_some(Self { row: rows[0].number - 1, width: 3, shape })
    }

    /// Whether three columns are mostly two sites and a number, and do not open as a matrix of two destinations would.
    fn is_plainly_long(&self, head: &[Line], sites: &Sites) -> bool {
        let rows: Vec<&Line> = head.iter().filter(|line| line.number > self.row).collect();
        let is_site = |line: &Line, column: usize| sites.get(line.text(column)).is_some();
        let has_corner = !is_site(rows[0], 0) && is_site(rows[0], 1) && is_site(rows[0], 2);
        let pairs = rows.iter().filter(|line| is_site(line, 0) && is_site(line, 1)).count();
        !has_corner && is_figure(rows[0].text(2)) && 2 * pairs > rows.len()
    }

    /// A matrix, whose header is the row that names the most sites.
    fn matrix(head: &[Line], sites: &Sites) -> Option<Self> {
        let site_in = |line: &Line, column: usize| sites.get(line.text(column));
        let named =
            |line: &Line| (1..line.cells.len()).filter_map(|column| site_in(line, column)).collect::<HashSet<_>>();
        let (at, header) = head.iter().enumerate().take(20).min_by_key(|(_, line)| Reverse(named(line).len()))?;
        let rows = &head[at + 1..];
        let first = (0..header.cells.len()).find(|&column| site_in(header, column).is_some())?;
        // Some tools write no corner cell, so that each name stands one column to the left of its distances.
        let is_wider = |line: &Line| line.cells.len() == header.cells.len() + 1;
        let shift = usize::from(first == 0 && rows.first().is_some_and(is_wider));
        let origins = |column: usize| rows.iter().filter(|line| site_in(line, column).is_some()).count();
        // The origins stand left of the distances, or else in the last column.
        let last = header.filled().last().map_or(0, |(column, _)| column);
        let right = (last..=last + 1).filter(|&column| site_in(header, column).is_none() && origins(column) > 0);
        let origin = (0..(first + shift).min(5)).chain(right.filter(|_| first + shift == 0));
        let origin = origin.min_by_key(|&column| Reverse(origins(column)))?;
        // With ids for names, a row of distances can look like a header. But no header has such a row above it.
        let is_data = |line: &Line| {
            line.cells.len() == header.cells.len()
                && line.filled().take(3).filter(|(_, text)| is_number(text)).count() == 3
        };
        // Nor has a header of ids a full row of different titles above it.
        let is_titles = |line: &Line| {
            let is_title = |text: &&str| !is_number(text) && sites.get(text).is_none();
            let titles: HashSet<&str> = line.filled().map(|(_, text)| text).filter(is_title).collect();
            titles.len() == header.cells.len()
        };
        let is_under_titles = is_number(header.text(0)) && head[..at].iter().any(is_titles);
        let is_label_short = origin > first && 2 * origins(origin) < rows.len() && is_number(header.text(origin));
        if origins(origin) == 0 && named(header).len() < 3
            || head[..at].iter().filter(|line| is_data(line)).count() > 1
            || is_label_short
            || is_under_titles
        {
            return None;
        }
        let (mut destinations, mut strangers) = (Vec::new(), Vec::new());
        let mut titles: Vec<&str> = head[..at].iter().flat_map(Line::filled).map(|(_, text)| text).collect();
        titles.extend((0..(origin + 1).min(first)).map(|column| header.text(column)));
        let columns = if first + shift == 0 { 0..origin } else { origin + 1..header.cells.len() + shift };
        for index in columns {
            let (title, site) = (header.text(index - shift), site_in(header, index - shift));
            match site {
                Some(site) => destinations.push((Column { index, title: title.to_owned() }, site)),
                None if is_total(title) || !rows.iter().any(|line| is_figure(line.text(index))) => {}
                None => strangers.push(title.to_owned()),
            }
        }
        let origin = Column::of((shift == 0).then_some(header), origin);
        let shape = Shape::Matrix(Matrix { origin, destinations, strangers, caption: titles.join(" ") });
        Some(Self { row: header.number, width: header.cells.len() + shift, shape })
    }

    /// The header of the figures, with any row of units under it, or a matrix's title.
    pub fn titles(&self, sheet: &Sheet) -> (&str, String) {
        match &self.shape {
            Shape::Long(Long { distance, .. }) => {
                let under = sheet.lines_after(self.row).flatten().next();
                let under = under.map(|line| line.text(distance.index).to_owned()).unwrap_or_default();
                (&distance.title, format!("{} {under}", distance.title))
            }
            Shape::Matrix(matrix) => (&matrix.caption, matrix.caption.clone()),
        }
    }

    /// Whether a row under the header is a total, a row of units or a note, with no distance to lose.
    pub fn is_remark(&self, line: &Line, sites: &Sites) -> bool {
        let (origin, other) = match &self.shape {
            Shape::Long(long) => (long.from.index, long.to.index),
            Shape::Matrix(matrix) => (matrix.origin.index, matrix.origin.index),
        };
        let is_site = |column| sites.get(line.text(column)).is_some();
        let is_total = || line.filled().take(3).any(|(_, text)| is_total(text));
        let is_distance = |(_, text)| is_figure(text) || is_missing(text) && !is_dash(text);
        !is_site(origin) && !is_site(other) && (is_total() || !line.filled().any(is_distance))
    }
}

/// The error for a table that is well laid out, but has sites at only one end: as rows of pairs, or as a matrix.
fn to_strangers(head: &[Line], sites: &Sites) -> Option<Notice> {
    let is_site = |text: &str| sites.get(text).is_some();
    let is_name = |text: &&str| !text.is_empty() && !is_number(text) && !is_site(text);
    let first = head.iter().position(|line| (0..2).any(|at| is_site(line.text(at))) && is_figure(line.text(2)))?;
    let rows = &head[first..];
    let mut strangers: Vec<&str> = rows.iter().flat_map(|line| [line.text(0), line.text(1)]).filter(is_name).collect();
    let mut row = rows[0].number;
    if is_number(rows[0].text(1)) {
        let header = head[..first].last()?;
        let origins: HashSet<&str> = rows.iter().map(|line| line.text(0)).collect();
        strangers =
            header.filled().skip_while(|&(column, _)| column == 0).map(|(_, text)| text).filter(is_name).collect();
        row = Some(header.number).filter(|_| origins.len() == rows.len())?;
    } else if rows.iter().any(|line| line.filled().count() > 3) {
        return None;
    }
    (!strangers.is_empty()).then(|| not_sites(strangers, sites).at_row(row))
}

/// The ways in which `A - B` can be parted into two names.
fn routes(text: &str) -> impl Iterator<Item = [&str; 2]> {
    text.match_indices(" - ").take(8).map(|(at, dash)| [&text[..at], &text[at + dash.len()..]])
}

impl Long {
    /// The names of a row's two ends. Where ArcGIS names a place that is not a site, its own number for it must not
    /// serve.
    pub fn ends<'a>(&self, line: &'a Line, sites: &Sites) -> (&'a str, &'a str) {
        let columns = [line.text(self.from.index), line.text(self.to.index)];
        let known = |ends: &[&str; 2]| ends.iter().filter(|name| sites.get(name).is_some()).count();
        let route = routes(self.route.map_or("", |column| line.text(column))).min_by_key(|ends| Reverse(known(ends)));
        let [from, to] =
            route.filter(|ends| known(ends) == 2 || is_number(columns[0]) && self.has_own_ids()).unwrap_or(columns);
        (from, to)
    }

    fn has_own_ids(&self) -> bool {
        Header::new(&self.from.title).compact() == "originid"
    }
}
