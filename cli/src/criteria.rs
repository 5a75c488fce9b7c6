//! What a ranking is asked: the columns that it weighs, on a region whose incinerator is free to move.

use wasteloc_model::read::Loaded;
use wasteloc_model::{InputError, Instance, Notice};
use wasteloc_solver::questions::{self, Criterion};

use crate::exit::Failure;

/// The criteria of a ranking.
#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub struct CriteriaArgs {
    /// A column of the sites to weigh beside cost and residents exposed. Less is better, or more with COLUMN:max;
    /// repeat for more
    #[arg(long, value_name = "COLUMN[:max]", value_parser = column)]
    criterion: Vec<Column>,
}

/// What one `--criterion` says.
#[derive(Clone)]
struct Column {
    header: String,
    more_is_better: bool,
}

fn column(text: &str) -> Result<Column, &'static str> {
    let (header, more_is_better) = match text.rsplit_once(':') {
        Some((header, sense)) if sense.trim().eq_ignore_ascii_case("max") => (header, true),
        Some((header, sense)) if sense.trim().eq_ignore_ascii_case("min") => (header, false),
        _ => (text, false),
    };
    match header.trim() {
        "" => Err("name a column of the sites"),
        header => Ok(Column { header: header.to_owned(), more_is_better }),
    }
}

impl CriteriaArgs {
    /// The columns to read.
    pub fn headers(&self) -> Result<Vec<String>, Failure> {
        let headers: Vec<String> = self.criterion.iter().map(|column| column.header.clone()).collect();
        if let Some(twice) = (0..headers.len()).find(|&place| headers[..place].contains(&headers[place])) {
            return Err(Failure::Usage(format!("--criterion names {:?} twice. Give each column once", headers[twice])));
        }
        Ok(headers)
    }

    /// Frees an incinerator that the scenario places, and gives the warning that says so.
    pub fn free_incinerator(loaded: &mut Loaded) -> Option<Notice> {
        let name = loaded.scenario.incinerator.take()?;
        let message = format!("rank tries every site, so it sets aside the incinerator at \"{name}\"");
        Some(Notice::new(message, "Use close-incinerator to leave sites out"))
    }

    /// The criteria with their values. Only the candidates need a value in each column.
    pub fn criteria(&self, loaded: &Loaded, instance: &Instance) -> Result<Vec<Criterion>, InputError> {
        let sites = questions::candidates(instance)?;
        let criterion = |column: &Column| {
            let values = loaded.numbers(&column.header, sites.iter().copied())?;
            let mut criterion = Criterion::new(&column.header, sites.iter().copied().zip(values));
            criterion.more_is_better = column.more_is_better;
            Ok(criterion)
        };
        self.criterion.iter().map(criterion).collect()
    }
}
