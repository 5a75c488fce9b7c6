//! How a region was read: in one line for every solve, and in full for `inspect`.

use serde_json::{Value, json};
use wasteloc_model::read::{Loaded, Omission, TableAccount};
use wasteloc_model::{Facility, Region, Site, Truck, printable};

use crate::number::{count, decimal, tonnes, whole};
use crate::{Page, Table, plan};

/// How many sites the page lists.
const SHOWN: usize = 5;

/// The most facilities that it lists.
const MOST_FACILITIES: usize = 40;

fn total(region: &Region, amount: fn(&Site) -> f64) -> f64 {
    region.sites().iter().map(amount).sum()
}

fn located(region: &Region) -> usize {
    region.sites().iter().filter(|site| site.location.is_some()).count()
}

/// The files of the tables that have one of these `roles`.
fn files(loaded: &Loaded, roles: &[&str]) -> Vec<String> {
    loaded.tables.iter().filter(|table| roles.contains(&table.role)).map(|table| table.file.clone()).collect()
}

/// Some `sources` as words, if there are any.
fn from(mut sources: Vec<String>) -> Option<String> {
    sources.dedup();
    (!sources.is_empty()).then(|| format!("from {}", sources.join(" and ")))
}

/// The tables that the minutes came from, if any did.
fn times(loaded: &Loaded) -> Option<String> {
    from(files(loaded, &["collection-times", "transfer-times"]))
}

/// Where the distances came from, if there are any.
fn distances(loaded: &Loaded) -> Option<String> {
    let mut sources = files(loaded, &["collection", "transfer"]);
    if let Some((extract, map)) = loaded.extract.as_ref().zip(loaded.region.road_map()) {
        sources.insert(0, format!("the roads of {} ({})", extract.path.display(), map.credit()));
    } else if loaded.region.collection().is_none() && loaded.region.has_km() {
        loaded.ensure_distances().ok()?;
        sources.insert(0, "straight lines between the coordinates".into());
    }
    from(sources)
}

/// The sites, the tonnes, the column and unit that they came from, what was left out, and the source of the distances.
pub fn summary(loaded: &Loaded) -> String {
    let waste = total(&loaded.region, |site| site.waste);
    let recyclables = total(&loaded.region, |site| site.recyclables);
    let is_recycling = loaded.column("waste").is_none() || waste == 0.0 && recyclables > 0.0;
    let (field, amount) = if is_recycling { ("recyclables", recyclables) } else { ("waste", waste) };
    let source = loaded.column(field).map_or(String::new(), |(table, column)| {
        let unit = column.unit.as_deref().unwrap_or_default();
        format!(", from column \"{}\" of {}, in {unit}", column.header, table.file)
    });
    let sites = count(loaded.region.sites().len(), "site");
    let distances = distances(loaded).map_or(String::new(), |source| format!(" Distances are {source}."));
    let omissions: String = loaded.omissions.iter().map(omission).collect();
    let times = times(loaded).map_or(String::new(), |source| format!(" Times are {source}."));
    let facilities =
        from(files(loaded, &["facilities"])).map_or(String::new(), |source| match loaded.facilities.len() {
            1 => format!(" One site is a facility {source}."),
            several => format!(" {} of the sites are facilities {source}.", whole(several as f64)),
        });
    let amount = tonnes(amount);
    printable(&format!(
        "Read {sites} with {amount} t of {field} a year{source}.{facilities}{omissions}{distances}{times}"
    ))
}

fn omission(omission: &Omission) -> String {
    let amount = omission.tonnes.map_or("no figure".into(), |amount| format!("{} t", tonnes(amount)));
    format!(" Left out by {}: {} with {amount}.", omission.setting, count(omission.sites, "site"))
}

/// What `inspect` prints: the totals, each table's columns, and the largest sites as they were understood.
pub fn page(loaded: &Loaded) -> Page {
    let (region, mut page) = (&loaded.region, Page::new("How the region was read"));
    let (recyclables, counted) =
        (total(region, |site| site.recyclables), total(region, |site| site.population.unwrap_or(0.0)));
    let their_waste = total(region, |site| site.population.map_or(0.0, |_| site.waste));
    let distances = match region.collection() {
        Some(_) if loaded.extract.is_some() => "routed on an extract",
        Some(_) => "from a table",
        None if located(region) == region.sites().len() => "estimated from the coordinates",
        None if !region.has_km() => "none, only minutes",
        None => "none yet",
    };
    let headlines = [
        ("Located", Some(format!("{} of {}", whole(located(region) as f64), count(region.sites().len(), "site")))),
        ("Recyclables", (recyclables > 0.0).then(|| format!("{} t a year", tonnes(recyclables)))),
        (
            "Population",
            (counted > 0.0)
                .then(|| format!("{}, at {} kg of waste a head", whole(counted), whole(1e3 * their_waste / counted))),
        ),
        ("Distances", Some(distances.to_owned())),
        ("Minutes", minutes(loaded)),
        ("Outlines", Some(region.boundaries().len()).filter(|&areas| areas > 0).map(|areas| count(areas, "area"))),
    ];
    page.paragraph(summary(loaded)).headlines(headlines.into_iter().filter_map(|(label, value)| Some((label, value?))));
    loaded.tables.iter().for_each(|table| add_table(&mut page, table));
    page.heading("The largest sites").table(largest(region));
    let hosts = hosts(loaded);
    if !hosts.is_empty() {
        let listed = hosts.len().min(MOST_FACILITIES);
        let more =
            if listed < hosts.len() { format!(": the first {listed} of {}", hosts.len()) } else { String::new() };
        page.heading(format!("The facilities{more}")).table(facilities(&hosts[..listed]));
    }
    page
}

/// Where each truck's minutes come from, unless it is from both trucks' speeds.
fn minutes(loaded: &Loaded) -> Option<String> {
    let source = |truck: Truck| match loaded.region.minutes(truck) {
        Some(_) if files(loaded, &[&format!("{truck}-times")]).is_empty() => Some("its routes"),
        Some(_) => Some("a table"),
        None => None,
    };
    let sources = Truck::ALL.map(source);
    let [collection, transfer] = sources.map(|source| source.unwrap_or("its speed"));
    (sources != [None, None])
        .then(|| format!("the collection truck's from {collection}, the transfer truck's from {transfer}"))
}

/// A facility that exists, or that a table of facilities offers.
struct Host<'a> {
    site: &'a Site,
    kind: Facility,
    status: &'static str,
    /// What the site itself gives for each of [`TERMS`].
    terms: [Option<f64>; 6],
}

/// The figures that a facility can have of its own, each with its key in JSON and its title.
const TERMS: [(&str, &str); 6] = [
    ("capacity", "Capacity, t a year"),
    ("cost", "Cost"),
    ("running_cost", "Running cost"),
    ("fee", "Fee"),
    ("co2", "CO2, kg a t"),
    ("room", "Room, t"),
];

fn hosts(loaded: &Loaded) -> Vec<Host<'_>> {
    let mut hosts = Vec::new();
    for (at, site) in loaded.region.sites().iter().enumerate() {
        for &kind in Facility::ALL {
            let own = site.own(kind);
            let status = match loaded.scenario.lets_close(site, kind) {
                true => "may-close",
                false if own.exists => "existing",
                _ if own.can_host && loaded.facilities.contains(&at) => "candidate",
                _ => continue,
            };
            let terms = [own.capacity, own.cost, own.running_cost, own.fee, own.co2, own.room];
            hosts.push(Host { site, kind, status, terms });
        }
    }
    hosts
}

/// It has a column for each term that some facility gives.
fn facilities(hosts: &[Host]) -> Table {
    let given: Vec<usize> = (0..TERMS.len()).filter(|&at| hosts.iter().any(|host| host.terms[at].is_some())).collect();
    let start = Table::new().left("Site").left("Kind").left("Status");
    let mut table = given.iter().fold(start, |table, &at| table.right(TERMS[at].1));
    for Host { site, kind, status, terms } in hosts {
        let figure = |number: f64| if number.abs() < 1000.0 { decimal(number, 2) } else { whole(number) };
        let figures = given.iter().map(|&at| terms[at].map(figure).unwrap_or_default());
        table.row([site.name.clone(), kind.to_string(), (*status).to_owned()].into_iter().chain(figures));
    }
    table
}

fn add_table(page: &mut Page, account: &TableAccount) {
    let (rows, used) = (count(account.rows, "row"), whole(account.rows_used as f64));
    let header =
        if account.header_row == 0 { "no header".into() } else { format!("the header in row {}", account.header_row) };
    let choice = match &account.keys[..] {
        [] if account.rows_used == account.rows => String::new(),
        [] => format!("; {used} selected"),
        keys => format!("; {used} matched on {}", keys.join(" and ")),
    };
    let mut table = Table::new().left("Read as").left("Unit").left("Column");
    for column in &account.columns {
        table.row([column.field.unwrap_or("-"), column.unit.as_deref().unwrap_or_default(), &column.header]);
    }
    page.heading(format!("{} ({}): {rows}, with {header}{choice}", account.file, account.role)).table(table);
}

fn largest(region: &Region) -> Table {
    let mut sites: Vec<&Site> = region.sites().iter().collect();
    sites.sort_by(|a, b| b.waste.total_cmp(&a.waste));
    let mut table = Table::new().left("Site").right("Waste, t a year").right("Latitude").right("Longitude");
    for site in sites.into_iter().take(SHOWN) {
        let angles = site.location.iter().flat_map(|at| [decimal(at.lat, 4), decimal(at.lon, 4)]);
        table.row([site.name.clone(), tonnes(site.waste)].into_iter().chain(angles));
    }
    table
}

/// What `inspect --json` prints.
pub fn json(loaded: &Loaded) -> Value {
    let region = &loaded.region;
    let site = |site: &Site| {
        json!({
            "name": site.name,
            "waste": site.waste,
            "recyclables": site.recyclables,
            "population": site.population,
            "lat": site.location.map(|at| at.lat),
            "lon": site.location.map(|at| at.lon),
        })
    };
    let facility = |host: &Host| {
        let mut facility = json!({"name": host.site.name, "kind": host.kind, "status": host.status});
        TERMS.iter().zip(host.terms).for_each(|(&(key, _), figure)| facility[key] = json!(figure));
        facility
    };
    json!({
        "format_version": plan::FORMAT_VERSION,
        "sites": region.sites().len(),
        "located": located(region),
        "waste": total(region, |site| site.waste),
        "recyclables": total(region, |site| site.recyclables),
        "boundaries": region.boundaries().len(),
        "distances": distances(loaded),
        "times": times(loaded),
        "facilities": hosts(loaded).iter().map(facility).collect::<Value>(),
        "tables": loaded.tables,
        "left_out": loaded.omissions,
        "warnings": loaded.warnings.iter().map(ToString::to_string).collect::<Value>(),
        "places": region.sites().iter().map(site).collect::<Value>(),
    })
}
