//! What a ranking is asked, by the command or from Python: the kind to rank, and the columns to weigh.

use wasteloc_model::read::Loaded;
use wasteloc_model::{Facility, InputError, Instance, Notice};
use wasteloc_report::plan::Baseline;
use wasteloc_solver::Options;
use wasteloc_solver::questions::{self, Criterion, OnRow, Ranking};

use crate::exit::Failure;
use crate::input::InputArgs;

/// The question of a ranking.
#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub struct RankArgs {
    /// What to rank. Stations and centres are ranked by what it costs to open or to lose each
    #[arg(long, value_enum, default_value_t = Kind::Incinerator)]
    kind: Kind,
    /// A column of the sites to weigh beside cost and residents exposed. Less is better, or more with COLUMN:max;
    /// repeat for more
    #[arg(long, value_name = "COLUMN[:max]", value_parser = column)]
    criterion: Vec<Column>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kind {
    #[value(alias = "stations")]
    Station,
    #[value(aliases = ["centres", "center", "centers"])]
    Centre,
    #[value(alias = "incinerators")]
    Incinerator,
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

impl RankArgs {
    /// `input`, told which columns to read.
    pub fn input(&self, input: InputArgs) -> Result<InputArgs, Failure> {
        let headers: Vec<String> = self.criterion.iter().map(|column| column.header.clone()).collect();
        if let Some(twice) = (0..headers.len()).find(|&place| headers[..place].contains(&headers[place])) {
            return Err(Failure::Usage(format!("--criterion names {:?} twice. Give each column once", headers[twice])));
        }
        Ok(input.with_numbers(headers))
    }

    /// Frees an incinerator that the scenario places, if that is the choice in question, and gives the warning that says so.
    pub fn free_incinerator(&self, loaded: &mut Loaded) -> Option<Notice> {
        let name = loaded.scenario.incinerator.take_if(|_| self.facility() == Facility::Incinerator)?;
        let message = format!("rank tries every site, so it sets aside the incinerator at \"{name}\"");
        Some(Notice::new(message, "Use close-incinerator to leave sites out"))
    }

    /// Solves for every site. The ranking comes with the instance that it is of.
    pub fn ask(&self, loaded: &Loaded, options: &Options, on_row: OnRow) -> Result<(Instance, Ranking), Failure> {
        let instance = Instance::new(&loaded.region, &loaded.scenario)?;
        let criteria = self.criteria(loaded, &instance)?;
        let options = Baseline::leaving_time(loaded, options);
        let ranking = questions::rank_sites(&instance, self.facility(), &criteria, &options, on_row)?;
        Ok((instance, ranking))
    }

    fn facility(&self) -> Facility {
        match self.kind {
            Kind::Station => Facility::Station,
            Kind::Centre => Facility::Centre,
            Kind::Incinerator => Facility::Incinerator,
        }
    }

    /// The criteria with their values. Only the candidates need a value in each column.
    fn criteria(&self, loaded: &Loaded, instance: &Instance) -> Result<Vec<Criterion>, InputError> {
        let sites = questions::candidates_for(instance, self.facility())?;
        let criterion = |column: &Column| {
            let values = loaded.numbers(&column.header, sites.iter().copied())?;
            let mut criterion = Criterion::new(&column.header, sites.iter().copied().zip(values));
            criterion.more_is_better = column.more_is_better;
            Ok(criterion)
        };
        self.criterion.iter().map(criterion).collect()
    }
}
