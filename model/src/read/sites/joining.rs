//! Joining a second table to the sites: on which columns, and what becomes of the sites that it does not match.

use super::columns::{self, Columns};
use super::groups::Group;
use super::locations;
use super::omissions::Share;
use super::switches::says_yes;
use super::wants::Wants;
use super::weigher::Weigher;
use crate::read::field::{Field, Subject};
use crate::read::format::Format;
use crate::read::geometry::location;
use crate::read::hint::{Cure, Hint};
use crate::read::line::Line;
use crate::read::notes::{Notes, counted, flag, listed, quoted, tonnes};
use crate::read::number::degrees;
use crate::read::role::Role;
use crate::read::sort::{Kind, Sort};
use crate::read::table::{
    Column, Condition, Content, JOINED, Join, Joined, Key, KeySearch, Record, Table, different, is_feature_id,
    same_value, titles,
};
use crate::{Location, Notice};

/// A facility this near to its town is as good as in it.
const MOST_MOVED_KM: f64 = 1.0;

/// The two tables, and the settings for them.
pub(super) struct Joining<'j, 'a> {
    pub own: &'j Table<'a>,
    pub other: &'j Table<'a>,
    pub conditions: &'j [Condition],
    pub format: &'j Format<'j>,
    pub wants: &'j Wants<'j>,
}

/// What a join has to say of whole sites. It waits until each is known to have one year's rows.
#[derive(Default)]
pub(super) struct Remarks {
    /// If there is one, reading cannot go on.
    pub error: Option<Notice>,
    pub warnings: Vec<Notice>,
}

impl<'a> Joining<'_, 'a> {
    fn is_named(&self) -> bool {
        !self.format.list(Role::Sites, "on").is_empty()
    }

    fn search<'s>(&'s self, records: &'s [Record<'a>], columns: &Columns) -> KeySearch<'s, 'a> {
        let is_free = |it: &&Column| matches!(columns.field_of(it), None | Some(Field::Name | Field::Id));
        let own: Vec<&Column> = self.own.columns.iter().filter(is_free).collect();
        let variety = |column: &Column| different(column, records).len();
        let most_words = || own.iter().filter(|it| it.content == Content::Words).map(|it| variety(it)).max();
        let sites = columns.own_names().filter(|_| !columns.is_named_by_id).map(variety).or_else(most_words);
        KeySearch::new(&own, sites.unwrap_or(0), records, self.other)
    }

    /// The columns to join on: those that `on` names, or else the ids, or else the names.
    pub fn keys(&self, records: &[Record<'a>], columns: &Columns, notes: &mut Notes) -> Result<Vec<Key>, Notice> {
        let refuse = |message: String| {
            let cure = self.instead_of_joining().or_else(|| self.search(records, columns).cure(None, self.is_named()));
            let cure = cure.unwrap_or_else(|| Cure::told("Name the columns that match with --on HEADER=HEADER"));
            self.other.origin.place(cure.of(message))
        };
        let called = |table: &Table, title: &str| {
            let find = |title: &str| table.columns.iter().find(|column| column.is_called(title)).cloned();
            find(title).or_else(|| find(&format!("{JOINED}{}", title.trim()))).ok_or_else(|| {
                refuse(format!("--on names {}, but the columns are {}", quoted(title), titles(&table.columns)))
            })
        };
        let named = |pair: &String| {
            let (ours, theirs) = pair.split_once('=').unwrap_or((pair, pair));
            Ok(Key { own: called(self.own, ours)?, other: called(self.other, theirs)? })
        };
        let by = |field| {
            let column = |table| columns::field_in(table, field, self.format).filter(|it| !is_feature_id(&it.title));
            Some(Key { own: column(self.own)?, other: column(self.other)? })
        };
        let mut keys: Vec<Key> =
            self.format.list(Role::Sites, "on").iter().map(named).collect::<Result<_, Notice>>()?;
        if keys.is_empty() {
            let lack = || refuse(format!("there is no id or name to join on among {}", titles(&self.other.columns)));
            keys.push(by(Field::Id).or_else(|| by(Field::Name)).ok_or_else(lack)?);
        }
        if keys.iter().all(|key| key.own.content != Content::Words) {
            let names = by(Field::Name).or_else(|| self.search(records, columns).names().cloned());
            self.check_codes(&keys[0], names.as_ref(), records, notes)?;
        }
        Ok(keys)
    }

    /// Holds a key of codes against the `names`. One that the user named is believed, with a warning.
    fn check_codes(
        &self,
        codes: &Key,
        names: Option<&Key>,
        records: &[Record],
        notes: &mut Notes,
    ) -> Result<(), Notice> {
        let place = |notice| self.other.origin.place(notice);
        let (agreed, conflicts) = names.map(|names| codes.compare(names, records, self.other)).unwrap_or_default();
        let by_codes = flag("on", &codes.setting());
        if let Some((names, record)) = names.zip(conflicts.first()) {
            let message =
                format!("the id and the name of {} lead to different rows here", quoted(names.own.text(record)));
            let hint = Hint::new("on", names.setting());
            if self.is_named() {
                let cure = format!("If the names are right, give {hint} in place of {by_codes}");
                notes.warn(place(Notice::new(message, cure)));
            } else if agreed < conflicts.len() {
                let words = format!("The ids mean other things in the two tables, so give {hint}");
                return Err(place(Cure::hinted(words, hint).of(message)));
            } else {
                return Err(place(Notice::new(message, format!("Say which to go by: {hint} or {by_codes}"))));
            }
        } else if agreed == 0
            && !self.is_named()
            && [&codes.own, &codes.other].iter().any(|it| it.content == Content::RowNumbers)
        {
            let message = "the tables were joined on ids that only count the rows, and no names bear them out";
            notes.warn(place(Notice::new(message, format!("If they are the same in both, say so with {by_codes}"))));
        }
        Ok(())
    }

    /// The records with their rows of the other table.
    pub fn apply(
        &self,
        keys: &[Key],
        records: &[Record<'a>],
        columns: &Columns,
        weigher: &Weigher,
        notes: &mut Notes,
    ) -> Result<(Vec<Record<'a>>, Remarks), Notice> {
        let is_used = |column: &&Column| match columns.field_of(column) {
            Some(Field::Id) => !is_feature_id(&column.title) && column.content != Content::RowNumbers,
            Some(_) => true,
            None => self.wants.numbers.iter().any(|header| column.is_called(header)),
        };
        let join = Join {
            own: &self.own.columns,
            other: self.other,
            keys,
            is_named: self.is_named(),
            conditions: self.conditions,
            used: self.other.columns.iter().filter(is_used).collect(),
            has_tonnages: columns.is_tonnage_joined(),
        };
        let better_key = || self.search(records, columns).cure(keys.first(), self.is_named());
        let name = |record: &Record| columns.text(record, Field::Name).to_owned();
        let Joined { mut records, excluded, unclaimed } = join.apply(records, name, better_key, notes)?;
        let key = &keys[0];
        let mut remarks = Remarks::default();
        if let Some(first) = excluded.first() {
            let share = Share::of(&excluded, weigher.sum(&records), columns, weigher);
            let why = format!("by a --where on {}", self.other.origin.label);
            remarks.warnings.push(key.own.place(first, share.omit("where", &why, notes)));
        }
        if !join.has_tonnages {
            remarks.warnings.extend(self.lost_facilities(&records, &unclaimed, columns));
        } else if let Some(first) = unclaimed.first() {
            let message = format!(
                "these rows match no site, so their waste was left out, {} in {}: {}",
                tonnes(unclaimed.iter().filter_map(|line| weigher.line(line)).sum()),
                counted(unclaimed.len(), "row"),
                listed(unclaimed.iter().map(|line| line.text(key.other.index)))
            );
            let notice = key.other.place_header(Notice::new(message, "Check their spelling"));
            remarks.warnings.push(notice.at_row(first.number));
        }

        let (matched, strays): (Vec<&Record>, Vec<&Record>) = records.iter().partition(|it| it.joined.is_some());
        let Some(&first) = strays.first() else { return Ok((records, remarks)) };
        let share = Share::of(strays.iter().copied(), weigher.sum(matched.iter().copied()), columns, weigher);
        let column = format!("column {} of {}", key.other.shown(), self.other.origin.label);
        let skips = self.format.is_on(Role::Sites, "skip-missing");
        // A few sites may simply have nothing to gain, unless the other table is to select among them.
        if join.selects() && skips && !matched.is_empty() {
            let notice = share.omit("skip-missing", &format!("for matching nothing in {column}"), notes);
            remarks.warnings.push(key.own.place(first, notice));
            records.retain(|record| record.joined.is_some());
            return Ok((records, remarks));
        }
        let other_way = "Join on other columns with --on HEADER=HEADER";
        let can_skip = join.selects() || join.has_tonnages || self.wants.locations && columns.spot(first).is_none();
        let way_out = || match self.shared_trait(&strays, &matched) {
            _ if matched.is_empty() && self.lists_facilities() => Cure::told(self.as_facilities()),
            _ if matched.is_empty() || skips => Cure::told(other_way),
            Some(condition) => share.cure(other_way, Hint::new("where", condition)),
            None if can_skip => share.cure(other_way, Hint::switch("skip-missing")),
            None => Cure::told(other_way),
        };
        let is_hopeless = matched.is_empty() && excluded.is_empty();
        let other_cure = || self.instead_of_joining().or_else(better_key);
        let cure = (strays.len() > matched.len()).then(other_cure).flatten().unwrap_or_else(way_out);
        let notice = key.own.place(first, cure.of(format!("nothing in {column} matches {}", share.names())));
        if is_hopeless {
            return Err(notice);
        } else if join.selects() {
            remarks.error = Some(notice);
        } else {
            remarks.warnings.push(notice);
        }
        Ok((records, remarks))
    }

    /// Whether nearly every row of the other table says that it is a facility, as the rows of towns do not.
    fn lists_facilities(&self) -> bool {
        let field = |column: &Column| Subject::Facilities.field_called(&column.title);
        let fields: Vec<(&Column, Field)> = self.other.columns.iter().filter_map(|it| Some((it, field(it)?))).collect();
        let is_facility = |line: &&Line| {
            fields.iter().any(|&(column, field)| match field {
                Field::Existing(_) => says_yes(column, line.text(column.index), self.format),
                Field::Kind => Kind::called(line.text(column.index)).is_some(),
                _ => false,
            })
        };
        3 * self.other.lines.iter().filter(is_facility).count() > 2 * self.other.lines.len()
    }

    /// The cure for a table of facilities that has its own locations, which no key would keep.
    fn instead_of_joining(&self) -> Option<Cure> {
        let is_located =
            [Field::Lat, Field::Geometry].iter().any(|&it| columns::field_in(self.other, it, self.format).is_some())
                || self.other.lines.iter().any(|line| line.geometry.is_some());
        (is_located && self.lists_facilities()).then(|| Cure::told(self.as_facilities()))
    }

    fn as_facilities(&self) -> String {
        let path = self.format.get(Role::Join, "file").unwrap_or("FILE");
        format!(
            "To add its rows as facilities, each at its own location, give {} in place of --join",
            flag("facilities", path)
        )
    }

    /// Warnings for the facilities in the other table that match no site, and for those that lose their own location.
    fn lost_facilities(&self, records: &[Record], unclaimed: &[Line], columns: &Columns) -> Vec<Notice> {
        let is_theirs =
            |&(field, column): &(Field, &Column)| matches!(field, Field::Existing(_)) && column.origin.is_joined;
        let marks: Vec<&Column> = columns.used().filter(is_theirs).map(|(_, column)| column).collect();
        let stands = |line: &&Line| marks.iter().any(|mark| says_yes(mark, line.text(mark.index), self.format));
        let theirs = |field| columns::field_in(self.other, field, self.format).map(|column| column.index);
        let [name, lat, lon] = [Field::Name, Field::Lat, Field::Lon].map(theirs);
        let their_place = |line: &Line| match lat.zip(lon) {
            Some((lat, lon)) => Some(Location { lat: degrees(line.text(lat))?, lon: degrees(line.text(lon))? }),
            None => line.geometry.as_ref()?.anchor().map(location),
        };
        let is_moved = |record: &&Record| {
            let group = Group { name: String::new(), records: vec![(*record).clone()] };
            let ours = locations::read(columns, &[group], self.format.crs.as_ref(), &mut Notes::default());
            let ours = ours.into_iter().flatten().find_map(|geometry| geometry.anchor()).map(location);
            ours.zip(record.joined.as_ref().and_then(their_place)).is_some_and(|(a, b)| a.km_to(b) > MOST_MOVED_KM)
        };
        let hosts = records.iter().filter(|record| record.joined.iter().any(|line| stands(&line)));
        let faults = [
            (unclaimed.iter().filter(stands).collect::<Vec<_>>(), "match no site, and were left out"),
            (
                hosts.filter(is_moved).flat_map(|record| &record.joined).collect(),
                "were moved to the sites that they match",
            ),
        ];
        let warning = |(lines, fault): (Vec<&Line>, &str)| {
            let names = listed(lines.iter().map(|line| name.map_or(line.opening(), |name| line.text(name))));
            let notice = Notice::new(format!("these facilities {fault}: {names}"), self.as_facilities());
            Some(self.other.origin.place(notice).at_row(lines.first()?.number))
        };
        faults.into_iter().filter_map(warning).collect()
    }

    /// The condition that leaves out all the `strays` and none of the `matched`, if they have such a label in common.
    fn shared_trait(&self, strays: &[&Record], matched: &[&Record]) -> Option<String> {
        self.own.columns.iter().filter(|column| column.content == Content::Words).find_map(|column| {
            let text = column.text(strays[0]);
            let has_it = |record: &&Record| same_value(column.text(record), text);
            let is_theirs = !text.is_empty() && strays.iter().all(has_it) && !matched.iter().any(has_it);
            is_theirs.then(|| column.condition("!=", text))
        })
    }
}
