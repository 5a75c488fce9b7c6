//! How a region was read: in one line for every solve, and in full for `inspect`.

use serde_json::{Value, json};
use wasteloc_model::read::{Loaded, Omission, TableAccount};
use wasteloc_model::{Region, Site, printable};

use crate::number::{count, decimal, tonnes, whole};
use crate::{Page, Table, plan};

/// How many sites the page lists.
const SHOWN: usize = 5;

fn total(region: &Region, amount: fn(&Site) -> f64) -> f64 {
    region.sites().iter().map(amount).sum()
}

fn located(region: &Region) -> usize {
    region.sites().iter().filter(|site| site.location.is_some()).count()
}

/// Where the distances came from, if there are any.
fn distances(loaded: &Loaded) -> Option<String> {
    let tables = loaded.tables.iter().filter(|table| ["collection", "transfer"].contains(&table.role));
    let mut sources: Vec<String> = tables.map(|table| table.file.clone()).collect();
    if let Some((extract, map)) = loaded.extract.as_ref().zip(loaded.region.road_map()) {
        sources.insert(0, format!("the roads of {} ({})", extract.path.display(), map.credit()));
    } else if loaded.region.collection().is_none() {
        loaded.ensure_distances().ok()?;
        sources.insert(0, "straight lines between the coordinates".into());
    }
    sources.dedup();
    Some(format!("from {}", sources.join(" and ")))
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
    printable(&format!("Read {sites} with {} t of {field} a year{source}.{omissions}{distances}", tonnes(amount)))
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
        ("Outlines", Some(region.boundaries().len()).filter(|&areas| areas > 0).map(|areas| count(areas, "area"))),
    ];
    page.paragraph(summary(loaded)).headlines(headlines.into_iter().filter_map(|(label, value)| Some((label, value?))));
    loaded.tables.iter().for_each(|table| add_table(&mut page, table));
    page.heading("The largest sites").table(largest(region));
    page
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
    json!({
        "format_version": plan::FORMAT_VERSION,
        "sites": region.sites().len(),
        "located": located(region),
        "waste": total(region, |site| site.waste),
        "recyclables": total(region, |site| site.recyclables),
        "boundaries": region.boundaries().len(),
        "distances": distances(loaded),
        "tables": loaded.tables,
        "left_out": loaded.omissions,
        "warnings": loaded.warnings.iter().map(ToString::to_string).collect::<Value>(),
        "places": region.sites().iter().map(site).collect::<Value>(),
    })
}
