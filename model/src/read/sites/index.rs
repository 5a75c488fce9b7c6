//! The sites, and the ways in which other tables refer to them: by name or by id.

use super::columns::Columns;
use super::groups::Group;
use crate::names::{NameIndex, fold, nearest};
use crate::read::field::Field;
use crate::read::notes::{Notes, quoted};
use crate::read::number::{is_missing, is_number};
use crate::read::unit::is_among;
use crate::{Boundary, Notice, Site};

/// The columns that were asked for as numbers: each one's header, and for each site its number or what is wrong.
pub(in crate::read) type Figures = Vec<(String, Vec<Result<f64, Notice>>)>;

pub(in crate::read) struct Sites {
    /// How messages name their table.
    pub label: String,
    pub sites: Vec<Site>,
    pub names: NameIndex,
    ids: Option<NameIndex>,
    /// The outlines of the sites that were given as areas.
    pub areas: Vec<Boundary>,
    pub figures: Figures,
    /// Each site's id, even where it cannot serve to find the site.
    pub given_ids: Vec<String>,
}

impl Sites {
    /// Indexes the sites, and follows their links.
    pub(super) fn new(
        sites: Vec<Site>,
        areas: Vec<Boundary>,
        groups: &[Group],
        columns: &Columns,
        notes: &mut Notes,
    ) -> Self {
        let names = NameIndex::new(sites.iter().map(|site| &site.name[..]));
        let label = columns.all[0].origin.label.clone();
        let id_field = if columns.is_named_by_id { Field::Name } else { Field::Id };
        let given_ids = groups.iter().map(|group| group.text(columns, id_field).to_owned()).collect();
        let mut sites = Self {
            label,
            ids: ids(&names, groups, columns, notes),
            sites,
            names,
            areas,
            figures: Vec::new(),
            given_ids,
        };
        let Some(column) = columns.get(Field::LinkedTo) else { return sites };
        for (site, group) in groups.iter().enumerate() {
            if !notes.is_full() {
                let record = group.telling(column);
                let link = sites.link(column.text(record)).map_err(|notice| column.place(record, notice));
                sites.sites[site].linked_to = notes.keep(link).flatten();
            }
        }
        sites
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
        let message = format!("the link is to {}, which has no existing station", quoted(&self.sites[station].name));
        Err(Notice::new(message, "Set its existing_station to yes, or remove the link"))
    }
}

/// The index of the id column, unless an id would point to two sites.
fn ids(names: &NameIndex, groups: &[Group], columns: &Columns, notes: &mut Notes) -> Option<NameIndex> {
    let column = columns.get(Field::Id)?;
    let ids = NameIndex::new(groups.iter().map(|group| group.text(columns, Field::Id)));
    let clashes = |&(site, id): &(usize, &str)| {
        !id.is_empty() && ids.matches(id).iter().chain(names.matches(id)).any(|&other| other != site)
    };
    let Some((site, id)) = ids.names().enumerate().find(clashes) else { return Some(ids) };
    let message = format!("the ids were not used, because {} is also the id or name of another site", quoted(id));
    let cure = "Make them unique if the distances or links refer to them";
    notes.warn(column.place(groups[site].telling(column), Notice::new(message, cure)));
    None
}
