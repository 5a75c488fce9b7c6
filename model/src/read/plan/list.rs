//! A mere list of open facilities, from a table with a `name` and a kind for each.

use super::PlanFile;
use super::sheet::{HOSTS, NAME, Sheet, place};
use crate::read::Row;
use crate::{Choice, Facility, InputError, Notice};

/// The headers that the column of kinds may have.
const KINDS: [&str; 3] = ["facility", "kind", HOSTS];

/// Whether a row heads such a list: it has a column of kinds, or nothing but the names.
pub(super) fn is_header(row: &Row) -> bool {
    let is_alone = row.cells.iter().filter(|cell| !cell.trim().is_empty()).count() == 1;
    place(row, NAME).is_some() && (is_alone || KINDS.iter().any(|column| place(row, column).is_some()))
}

impl Sheet<'_> {
    /// Reads the `rows` under such a header. Of a kind that is not listed at all, those that must be open are.
    pub(super) fn read_list(mut self, rows: &[Row]) -> Result<PlanFile, InputError> {
        for column in ["status", "open"].into_iter().filter(|column| place(self.header, column).is_some()) {
            let notice = Notice::new("this column is ignored, and every row is open", "Delete the rows that are not");
            self.draft.warnings.push(notice.in_column(column));
        }
        let column = KINDS.into_iter().find(|column| self.has(column));
        for row in rows {
            self.read_entry(row, column);
        }
        let [incinerators, stations, centres] =
            [Facility::Incinerator, Facility::Station, Facility::Centre].map(|kind| {
                let listed: Vec<usize> = self.hosts(kind).map(|(site, _)| site).collect();
                if listed.is_empty() { self.draft.implied(kind) } else { listed }
            });
        self.draft.open_incinerators(incinerators);
        self.draft.plan.stations = stations;
        self.draft.plan.centres = centres;
        self.draft.is_list = true;
        self.draft.finish()
    }

    fn read_entry(&mut self, row: &Row, column: Option<&str>) {
        let stated = column.filter(|column| self.cell(row, column).is_some());
        if stated.is_some() && self.cell(row, NAME).is_none() {
            return self.refuse(Notice::new("the name is empty", "Name the site"), row.number, NAME);
        }
        let Some(site) = self.site(row, NAME) else { return };
        let earlier = self.hosted.len();
        match stated {
            Some(column) => self.read_hosts(row, column, site),
            // Under hosts, an empty cell says that the site has nothing.
            None if column == Some(HOSTS) => {}
            None => self.infer_kind(row, site),
        }
        if let [(facility, ..)] = self.hosted[earlier..]
            && self.draft.instance.is_sized(facility, site)
            && let Some(capacity) = self.tonnes(row, "capacity")
        {
            self.draft.size(facility, site, capacity);
        }
        self.read_sizes(row, site);
    }

    /// Opens the one kind of facility that a site can have.
    fn infer_kind(&mut self, row: &Row, site: usize) {
        let instance = self.draft.instance;
        let is_possible =
            |&&kind: &&Facility| instance.exists(kind, site) || instance.choice(kind, site) != Choice::Closed;
        if let [&only] = Facility::ALL.iter().filter(is_possible).collect::<Vec<_>>()[..] {
            self.hosted.push((only, site, row.number));
        } else {
            let message = format!("it is not clear what is open at \"{}\"", instance.sites()[site].name);
            let cure = "Write station, centre or incinerator in a column headed kind";
            self.refuse(Notice::new(message, cure), row.number, NAME);
        }
    }
}
