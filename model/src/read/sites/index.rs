//! The sites, and the ways in which other tables refer to them: by name or by id.

use super::columns::Columns;
use super::groups::Group;
use crate::names::{NameIndex, fold, nearest};
use crate::read::field::Field;
use crate::read::notes::{Notes, quoted};
use crate::read::number::{is_missing, is_number};
use crate::read::table::Column;
use crate::read::unit::is_among;
use crate::{Boundary, Facility, Notice, Site};

/// The columns that were asked for as numbers: each one's header, and for each site its number or what is wrong.
pub(in crate::read) type Figures = Vec<(String, Vec<Result<f64, Notice>>)>;

/// What a column such as `can_host_station` says of each site.
pub(in crate::read) struct Hosting {
    pub facility: Facility,
    pub stated: Vec<Option<bool>>,
    pub column: Column,
}

/// The sites that a table of facilities adds.
pub(in crate::read) struct Added {
    pub sites: Vec<Site>,
    pub ids: Vec<String>,
    /// Their names as the table has them, which may be those of other sites.
    pub given_names: Vec<String>,
    pub figures: Figures,
}

/// A site's `linked_to`, which may name a station that has yet to be read.
struct Link {
    site: usize,
    station: String,
    /// Where it is written.
    place: Notice,
}

pub(in crate::read) struct Sites {
    /// How messages name their table.
    pub label: String,
    pub sites: Vec<Site>,
    /// How many of them are from that table. The rest are facilities.
    pub towns: usize,
    pub names: NameIndex,
    ids: Option<NameIndex>,
    /// The outlines of the sites that were given as areas.
    pub areas: Vec<Boundary>,
    pub figures: Figures,
    /// Each site's id, even where it cannot serve to find the site.
    pub given_ids: Vec<String>,
    /// Each facility's name, as its table has it.
    given_names: Vec<String>,
    links: Vec<Link>,
    hosting: Vec<Hosting>,
}

impl Sites {
    pub(super) fn new(sites: Vec<Site>, groups: &[Group], columns: &Columns, notes: &mut Notes) -> Self {
        let names = NameIndex::new(sites.iter().map(|site| &site.name[..]));
        let id_field = if columns.is_named_by_id { Field::Name } else { Field::Id };
        let link = |(site, group): (usize, &Group)| {
            let column = columns.get(Field::LinkedTo)?;
            let record = group.telling(column);
            Some(Link { site, station: column.text(record).to_owned(), place: column.place(record, Notice::default()) })
        };
        Self {
            label: columns.origin.label.clone(),
            ids: ids(&names, groups, columns, notes),
            towns: sites.len(),
            sites,
            names,
            areas: Vec::new(),
            figures: Vec::new(),
            given_ids: groups.iter().map(|group| group.text(columns, id_field).to_owned()).collect(),
            given_names: Vec::new(),
            links: groups.iter().enumerate().filter_map(link).collect(),
            hosting: Vec::new(),
        }
    }

    pub(super) fn with(self, areas: Vec<Boundary>, figures: Figures, hosting: Vec<Hosting>) -> Self {
        Self { areas, figures, hosting, ..self }
    }

    /// Appends some facilities. Their ids find them too, unless one is also another site's id or name.
    pub fn add(&mut self, added: Added) {
        let before = self.sites.len();
        self.sites.extend(added.sites);
        self.given_names.extend(added.given_names);
        self.names = NameIndex::new(self.sites.iter().map(|site| &site.name[..]));

        let mut ids: Vec<&str> = self.ids.as_ref().map_or(Vec::new(), |ids| ids.names().collect());
        ids.resize(before, "");
        let ids = NameIndex::new(ids.into_iter().chain(added.ids.iter().map(String::as_str)));
        if added.ids.iter().any(|id| !id.is_empty()) && first_clash(&ids, &self.names).is_none() {
            self.ids = Some(ids);
        }
        self.given_ids.extend(added.ids);

        for (header, figures) in added.figures {
            if !self.figures.iter().any(|known| known.0 == header) {
                self.figures.push((header.clone(), Vec::new()));
            }
            self.pad_figures(before);
            self.figures.iter_mut().filter(|known| known.0 == header).for_each(|known| known.1.extend(figures.clone()));
        }
        self.pad_figures(self.sites.len());
    }

    /// Gives each column of figures an entry for the first `count` sites, whose own table may lack it.
    fn pad_figures(&mut self, count: usize) {
        for (header, figures) in &mut self.figures {
            for site in self.sites.iter().take(count).skip(figures.len()) {
                let message = format!("{} has no number for {}", quoted(&site.name), quoted(header));
                figures.push(Err(Notice::new(message, "Give its table that column too")));
            }
        }
    }

    /// Settles what has waited for the facilities: the links, and what the towns can host.
    pub fn settle(&mut self, notes: &mut Notes) {
        for Link { site, station, place } in std::mem::take(&mut self.links) {
            if !notes.is_full() {
                let link = self.link(&station).map_err(|it| Notice { message: it.message, cure: it.cure, ..place });
                self.sites[site].linked_to = notes.keep(link).flatten();
            }
        }
        let (towns, facilities) = self.sites.split_at_mut(self.towns);
        for &facility in Facility::ALL {
            let hosting = self.hosting.iter().find(|hosting| hosting.facility == facility);
            if facilities.iter().any(|site| site.can_host(facility) && !site.has(facility)) {
                for (at, town) in towns.iter_mut().enumerate() {
                    *town.can_host_mut(facility) = hosting.is_some_and(|hosting| hosting.stated[at] == Some(true));
                }
            } else if let Some(Hosting { stated, column, .. }) = hosting
                && stated.contains(&Some(true))
                && stated.contains(&None)
                && !stated.contains(&Some(false))
            {
                let message = "an empty cell means yes, so this column rules out no site";
                notes.warn(column.place_header(Notice::new(message, "Write no where the facility cannot go")));
            }
        }
    }

    /// The site with this name, or else with this id.
    pub fn get(&self, key: &str) -> Option<usize> {
        let indexes = [Some(&self.names), self.ids.as_ref()].into_iter().flatten();
        match indexes.map(|index| index.matches(key)).find(|found| !found.is_empty()) {
            Some(&[site]) if !key.is_empty() => Some(site),
            _ => None,
        }
    }

    /// As [`Self::get`], with an explanation that costs a search through every name.
    pub fn find(&self, key: &str) -> Result<usize, Notice> {
        match (self.get(key), &self.ids) {
            (Some(site), _) => Ok(site),
            (None, Some(ids)) if !ids.matches(key).is_empty() && !key.is_empty() => ids.find(key),
            (None, Some(ids)) if is_number(key) => {
                let near = quoted(nearest(key, ids.names()).map_or("", |(near, _)| near));
                Err(Notice::new(
                    format!("no site has the id {}", quoted(key)),
                    format!("Check it: the nearest id is {near}"),
                ))
            }
            _ => self.names.find(key),
        }
    }

    fn link(&self, name: &str) -> Result<Option<usize>, Notice> {
        if self.get(name).is_none() && (name.is_empty() || is_missing(name) || is_among(&fold(name), "0 0.0 no")) {
            return Ok(None);
        }
        let station = self.find(name)?;
        if self.sites[station].existing_station {
            return Ok(Some(station));
        }
        // A station that shares its town's name has been given another.
        let namesakes = (self.towns..).zip(&self.given_names).filter(|(_, given)| fold(given) == fold(name));
        if let [(station, _)] = namesakes.filter(|&(site, _)| self.sites[site].existing_station).collect::<Vec<_>>()[..]
        {
            return Ok(Some(station));
        }
        let message = format!("the link is to {}, which has no existing station", quoted(&self.sites[station].name));
        Err(Notice::new(message, "Set its existing_station to yes, or remove the link"))
    }
}

/// The first site whose id is also another's id or name.
fn first_clash<'i>(ids: &'i NameIndex, names: &NameIndex) -> Option<(usize, &'i str)> {
    let clashes = |&(site, id): &(usize, &str)| {
        !id.is_empty() && ids.matches(id).iter().chain(names.matches(id)).any(|&other| other != site)
    };
    ids.names().enumerate().find(clashes)
}

/// The index of the id column, unless an id would point to two sites.
fn ids(names: &NameIndex, groups: &[Group], columns: &Columns, notes: &mut Notes) -> Option<NameIndex> {
    let column = columns.get(Field::Id)?;
    let ids = NameIndex::new(groups.iter().map(|group| group.text(columns, Field::Id)));
    let Some((site, id)) = first_clash(&ids, names) else { return Some(ids) };
    let message = format!("the ids were not used, because {} is also the id or name of another site", quoted(id));
    let cure = "Make them unique if the distances or links refer to them";
    notes.warn(column.place(groups[site].telling(column), Notice::new(message, cure)));
    None
}
