//! The property that matters most: however a region is written, it is read as that region or refused, never as another.
//!
//! Each seed draws a region and a way to write it: a format, a language, a unit, a notation for numbers, extra years or
//! fractions, and a place for the coordinates. With the flags that describe it, it must be read. With any of them
//! forgotten, it may also be refused, and the same holds once the flags that the refusal suggests are pasted.

use fastrand::Rng;
use wasteloc_model::read::Loaded;

use crate::builders::{self, Row};
use crate::support::*;

/// The headers for the name, the year, the waste, latitude and longitude, and the word for a day.
const LANGUAGES: [[&str; 6]; 7] = [
    ["Town", "Year", "Household waste", "Latitude", "Longitude", "day"],
    ["Comune", "Anno", "Rifiuti", "Latitudine", "Longitudine", "giorno"],
    ["Municipio", "Año", "Residuos", "Latitud", "Longitud", "día"],
    ["Commune", "Année", "Poids d'ordures", "lat", "lng", "jour"],
    ["Gemeinde", "Jahr", "Abfall", "Breitengrad", "Längengrad", "Tag"],
    ["Település", "Év", "Hulladék", "Y", "X", "nap"],
    ["Kunta", "Vuosi", "Jäte", "lat", "lon", "vrk"],
];

/// As a header has it, as `waste-unit` does, and in tonnes a year. `*` is the word for a day.
const UNITS: [(&str, &str, f64); 6] = [
    ("t", "t", 1.0),
    ("kg", "kg", 1e-3),
    ("t/*", "t/day", 365.0),
    ("kg/*", "kg/day", 0.365),
    ("1000 t", "kt", 1e3),
    ("lb", "lb", 0.000_453_592_37),
];

struct Town {
    name: String,
    /// In the unit of the file.
    amount: f64,
    at: [f64; 2],
}

struct Written {
    files: Vec<(&'static str, Vec<u8>)>,
    flags: Vec<String>,
}

fn pick<T: Copy>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())]
}

/// `number` with a decimal mark and a separator of thousands.
fn spell(number: f64, (mark, thousands): (&str, &str)) -> String {
    let text = number.to_string();
    let (whole, fraction) = text.split_once('.').map_or((&text[..], String::new()), |(a, b)| (a, format!("{mark}{b}")));
    let groups: Vec<&str> = whole.as_bytes().rchunks(3).rev().map(|it| str::from_utf8(it).unwrap()).collect();
    groups.join(thousands) + &fraction
}

/// A table in one of the formats that hold no geometry.
fn tabulate(rng: &mut Rng, titles: &[&str], rows: &[Row], flags: &mut Vec<String>) -> (&'static str, Vec<u8>) {
    let (is_workbook, separator) = (rng.u8(..4) == 0, pick(rng, &[",", ";", "\t"]));
    let notation = pick(rng, &[(".", ""), (",", ""), (".", ","), (",", "."), (",", " "), (".", "'")]);
    let (notation, separator) = if is_workbook { ((".", ""), ",") } else { (notation, separator) };
    flags.push(format!("decimal-mark {}", notation.0));
    let cell = |(text, title): (&String, &&str)| match text.parse() {
        Ok(number) if title.contains(['(', '[']) => spell(number, notation),
        Ok(_) => text.replace('.', notation.0),
        Err(_) => text.clone(),
    };
    let quote = |text: String| if text.contains(separator) { format!("\"{text}\"") } else { text };
    let line = |row: &Row| row.0.iter().zip(titles).map(cell).map(quote).collect::<Vec<_>>().join(separator);
    let above = pick(rng, &["", "Municipal statistics\n", "Table 4\n\n"]);
    let text = format!("{above}{}\n{}", titles.join(separator), rows.iter().map(line).collect::<Vec<_>>().join("\n"));
    match rng.u8(..3) {
        _ if is_workbook => ("sites.xlsx", builders::xlsx(&text, &[])),
        0 => ("sites.txt", [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect()),
        _ => ("sites.csv", text.into()),
    }
}

fn write(rng: &mut Rng, towns: &[Town], (unit, setting, _): (&str, &str, f64)) -> Written {
    let [name, year, waste, lat, lon, day] = pick(rng, &LANGUAGES);
    let waste = pick(rng, &["{} ([])", "{} [[]]"]).replace("{}", waste).replace("[]", &unit.replace('*', day));
    let mut flags =
        vec![format!("column name={name}"), format!("column waste={waste}"), format!("waste-unit {setting}")];
    let (has_years, has_fractions, has_counter) = (rng.bool(), rng.bool(), rng.bool());
    flags.extend(
        has_years
            .then(|| format!("where {year}=2023"))
            .into_iter()
            .chain(has_fractions.then(|| "sum-rows true".into())),
    );
    let mut rows: Vec<Row> = Vec::new();
    for town in towns {
        let parts =
            if has_fractions { vec![("rest", town.amount - 7.0), ("bulky", 7.0)] } else { vec![("rest", town.amount)] };
        for (year, more) in [("2023", 0.0), ("2022", 11.0)].into_iter().take(1 + usize::from(has_years)) {
            let cells = |&(kind, amount): &(&str, f64)| {
                [&town.name[..], year, kind, &(amount + more).to_string()].map(String::from)
            };
            rows.extend(parts.iter().map(|part| (cells(part).to_vec(), vec![town.at])));
        }
    }
    rng.shuffle(&mut rows);
    let mut titles = vec![name, year, "Kind", &waste];
    if has_counter {
        titles.push("id");
        rows.iter_mut().zip(1..).for_each(|(row, id)| row.0.push(format!("{id}")));
    }
    let gazetteer: Vec<Row> = towns.iter().rev().map(|town| (vec![town.name.to_uppercase()], vec![town.at])).collect();
    let files = match rng.u8(..6) {
        0 => vec![("sites.geojson", builders::geojson(&titles, &rows, 4326).into())],
        1 => {
            rows.iter_mut().for_each(|row| row.0[0] = row.0[0].replace('\'', "''"));
            vec![("sites.gpkg", builders::geopackage(&["towns"], &titles, &rows, 4326))]
        }
        2 => {
            flags.extend(["join places.geojson".into(), format!("on {name}=label")]);
            let places = builders::geojson(&["label"], &gazetteer, 4326);
            vec![tabulate(rng, &titles, &rows, &mut flags), ("places.geojson", places.into())]
        }
        3 => {
            titles.push("WKT");
            rows.iter_mut().for_each(|(cells, at)| cells.push(format!("POINT ({} {})", at[0][0], at[0][1])));
            vec![tabulate(rng, &titles, &rows, &mut flags)]
        }
        _ => {
            titles.extend([lon, lat]);
            rows.iter_mut().for_each(|(cells, at)| cells.extend(at[0].map(|angle| angle.to_string())));
            vec![tabulate(rng, &titles, &rows, &mut flags)]
        }
    };
    Written { files, flags }
}

fn is_same(loaded: &Loaded, towns: &[Town], tonnes_each: f64) -> bool {
    let is_read = |town: &Town| {
        // Where the names were not found, the ids stand in for them.
        let is_named_by_id = loaded.column("name").is_some_and(|(_, column)| column.header == "id");
        loaded.region.sites().iter().filter(|site| site.name == town.name || is_named_by_id).any(|site| {
            (site.waste / (town.amount * tonnes_each) - 1.0).abs() < 1e-9
                && site.location.is_some_and(|at| (at.lon - town.at[0]).abs() + (at.lat - town.at[1]).abs() < 1e-9)
        })
    };
    loaded.region.sites().len() == towns.len() && towns.iter().all(is_read)
}

#[test]
fn a_region_is_read_as_itself_or_refused() {
    let rounds = std::env::var("WASTELOC_FUZZ_ROUNDS").map_or(250, |rounds| rounds.parse().unwrap());
    let (mut read, mut refused) = (0, 0);
    for seed in 0..rounds {
        let mut rng = Rng::with_seed(seed);
        let quarters = pick(&mut rng, &[0.0, 0.25]);
        let town = |name: &&str| Town {
            name: name.to_string(),
            amount: f64::from(rng.u32(20..90_000)) + quarters * f64::from(rng.u8(..4)),
            at: [f64::from(rng.i32(-90_000..-80_000)) / 1e4, f64::from(rng.i32(400_000..410_000)) / 1e4],
        };
        let towns: Vec<Town> = ["Águeda", "L'Aquila", "São João", "Elm", "Bad Tölz"].iter().map(town).collect();
        let unit = pick(&mut rng, &UNITS);
        let Written { files, mut flags } = write(&mut rng, &towns, unit);
        let told = flagged(&files, &flags.join("; ")).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        assert!(is_same(&told, &towns, unit.2), "seed {seed}: {:#?}", told.region.sites());

        // To add up rows and forget to choose a year asks for another region.
        let sums = flags.iter().any(|flag| flag.starts_with("sum-rows"));
        flags.retain(|flag| rng.bool() || sums && flag.starts_with("where"));
        let mut outcome = flagged(&files, &flags.join("; "));
        if let Some(error) = outcome.as_ref().err().filter(|_| rng.bool()) {
            flags.extend(suggested(error));
            outcome = flagged(&files, &flags.join("; "));
        }
        match outcome.ok().filter(|loaded| loaded.ensure_distances().is_ok()) {
            None => refused += 1,
            Some(loaded) if is_same(&loaded, &towns, unit.2) => read += 1,
            // 1.234 is two numbers, and which was meant is not in the file. That one guess is made aloud.
            Some(loaded) => assert_says(&loaded.warnings, &["could be", "--decimal-mark"]),
        }
    }
    assert!(read > rounds / 10 && refused > rounds / 10, "{read} read and {refused} refused");
}
