//! A region under a scenario: names resolved, defaults applied and contradictions refused.

use crate::{Distances, Facility, InputError, Location, Notice, Region, Scenario, Site};

/// Whether a site hosts a facility, as far as that is decided.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Choice {
    /// Not decided.
    Free,
    /// It must.
    Open,
    /// It must not.
    Closed,
}

/// One question for the solver.
#[derive(Clone, Debug)]
pub struct Instance {
    region: Region,
    scenario: Scenario,
    collection: Distances,
    transfer: Distances,
    stations: Vec<Choice>,
    centres: Vec<Choice>,
    incinerators: Vec<Choice>,
    /// Each site's share in the dispersion reward: 1 unless population-weighted.
    sparseness: Vec<f64>,
}

impl Instance {
    /// Applies `scenario` to `region`, or lists every reason why it does not apply.
    pub fn new(region: &Region, scenario: &Scenario) -> Result<Self, InputError> {
        let mut notices = scenario.faults();
        let stations = choices(region, scenario, Facility::Station, &mut notices);
        let centres = choices(region, scenario, Facility::Centre, &mut notices);
        let incinerators = choices(region, scenario, Facility::Incinerator, &mut notices);
        let sparseness = sparseness(region.sites(), scenario, &mut notices);
        let collection = match region.collection() {
            Some(table) => table.clone(),
            None => Distances::estimated(&locations(region.sites(), &mut notices), scenario.detour),
        };
        InputError::unless_empty(notices)?;
        let transfer = region.transfer().unwrap_or(&collection).clone();
        let (region, scenario) = (region.clone(), scenario.clone());
        let instance = Self { region, scenario, collection, transfer, stations, centres, incinerators, sparseness };
        instance.require_dispersion_distances()?;
        Ok(instance)
    }

    /// The region.
    pub fn region(&self) -> &Region {
        &self.region
    }

    /// The region's sites.
    pub fn sites(&self) -> &[Site] {
        self.region.sites()
    }

    /// The scenario.
    pub fn scenario(&self) -> &Scenario {
        &self.scenario
    }

    /// The distances for uncompacted waste and recyclables.
    pub fn collection(&self) -> &Distances {
        &self.collection
    }

    /// The distances from stations to the incinerator.
    pub fn transfer(&self) -> &Distances {
        &self.transfer
    }

    /// Whether any site has waste, so that an incinerator is needed.
    pub fn has_waste(&self) -> bool {
        self.sites().iter().any(|site| site.waste > 0.0)
    }

    /// The longest haul of recyclables, in km.
    pub fn recycling_limit(&self) -> f64 {
        self.scenario.recycling_limit.unwrap_or(self.scenario.collection_limit)
    }

    /// What the region and the scenario have already decided about `facility` at `site`.
    pub fn choice(&self, facility: Facility, site: usize) -> Choice {
        match facility {
            Facility::Station => self.stations[site],
            Facility::Centre => self.centres[site],
            Facility::Incinerator => self.incinerators[site],
        }
    }

    /// Tonnes a year that `facility` can take at `site`.
    pub fn capacity(&self, facility: Facility, site: usize) -> f64 {
        let site = &self.sites()[site];
        match facility {
            Facility::Station => site.station_capacity.unwrap_or(self.scenario.station_capacity),
            Facility::Centre => site.centre_capacity.unwrap_or(self.scenario.centre_capacity),
            Facility::Incinerator => f64::INFINITY,
        }
    }

    /// Euros a year for having `facility` at `site`, the station penalty aside. An existing station is free.
    pub fn capital_cost(&self, facility: Facility, site: usize) -> f64 {
        let site = &self.sites()[site];
        match facility {
            Facility::Station if site.existing_station => 0.0,
            Facility::Station => site.station_cost.unwrap_or(self.scenario.station_cost),
            Facility::Centre => site.centre_cost.unwrap_or(self.scenario.centre_cost),
            Facility::Incinerator => site.incinerator_cost,
        }
    }

    /// The dispersion reward for two facilities of one kind at sites `a` and `b`.
    /// It is finite wherever both can be open, and 0 where no road joins them.
    pub fn pair_reward(&self, a: usize, b: usize) -> f64 {
        if a == b || self.scenario.dispersion == 0.0 {
            return 0.0;
        }
        let there = self.collection.km(a, b);
        let km = if self.collection.are_estimates() { there } else { (there + self.collection.km(b, a)) / 2.0 };
        let weight = self.scenario.dispersion * (self.sparseness[a] + self.sparseness[b]) / 2.0;
        if km.is_finite() { weight * km } else { 0.0 }
    }

    /// Dispersion needs the distance between any two sites that could host the same kind of facility.
    fn require_dispersion_distances(&self) -> Result<(), Notice> {
        if self.scenario.dispersion == 0.0 || self.collection.are_estimates() {
            return Ok(());
        }
        for (choices, most) in
            [(&self.stations, self.scenario.max_stations), (&self.centres, Some(self.scenario.max_centres))]
        {
            if most.is_some_and(|most| most < 2) {
                continue;
            }
            let hosts: Vec<usize> = (0..choices.len()).filter(|&site| choices[site] != Choice::Closed).collect();
            for &from in &hosts {
                if let Some(&to) = hosts.iter().find(|&&to| to != from && self.collection.km(from, to).is_infinite()) {
                    let (from, to) = (&self.sites()[from].name, &self.sites()[to].name);
                    let message =
                        format!("dispersion needs the distance from \"{from}\" to \"{to}\", which is missing");
                    return Err(Notice::new(message, "Add it to the collection distances, or set dispersion to 0"));
                }
            }
        }
        Ok(())
    }
}

/// For each site, what the region's columns and the scenario's lists decide about `facility`.
fn choices(region: &Region, scenario: &Scenario, facility: Facility, notices: &mut Vec<Notice>) -> Vec<Choice> {
    let (open_setting, open, close) = match facility {
        Facility::Station => ("open-station", &scenario.open_station[..], &scenario.close_station),
        Facility::Centre => ("open-centre", &scenario.open_centre[..], &scenario.close_centre),
        Facility::Incinerator => ("incinerator", scenario.incinerator.as_slice(), &scenario.close_incinerator),
    };
    let close_setting = format!("close-{facility}");
    let given = |site: &Site| match facility {
        Facility::Station if site.existing_station => Choice::Open,
        Facility::Station if site.can_host_station => Choice::Free,
        Facility::Centre if site.can_host_centre && scenario.max_centres > 0 => Choice::Free,
        Facility::Incinerator if site.can_host_incinerator => Choice::Free,
        _ => Choice::Closed,
    };
    let mut choices: Vec<Choice> = region.sites().iter().map(given).collect();
    for (setting, names, wanted) in
        [(&close_setting[..], &close[..], Choice::Closed), (open_setting, open, Choice::Open)]
    {
        for name in names {
            let site = match region.find(name) {
                Ok(site) => site,
                Err(unknown) => {
                    notices.push(Notice::new(format!("{setting}: {}", unknown.message), unknown.cure));
                    continue;
                }
            };
            if choices[site] == Choice::Free || choices[site] == wanted {
                choices[site] = wanted;
                continue;
            }
            let obstacle = match given(&region.sites()[site]) {
                Choice::Open => "existing stations are always open".to_owned(),
                Choice::Free => format!("so does {close_setting}"),
                Choice::Closed if facility == Facility::Centre && scenario.max_centres == 0 => {
                    "max-centres is 0".to_owned()
                }
                Choice::Closed => format!("its can_host_{facility} is no"),
            };
            notices.push(Notice::new(format!("{setting} names \"{name}\", but {obstacle}"), "Change one of the two"));
        }
    }
    if facility == Facility::Incinerator && choices.contains(&Choice::Open) {
        choices.iter_mut().filter(|choice| **choice == Choice::Free).for_each(|choice| *choice = Choice::Closed);
    }
    choices
}

fn sparseness(sites: &[Site], scenario: &Scenario, notices: &mut Vec<Notice>) -> Vec<f64> {
    if !scenario.population_weighted {
        return vec![1.0; sites.len()];
    }
    let mean = sites.iter().filter_map(|site| site.population).sum::<f64>() / sites.len() as f64;
    let cure = "Fill in the population column, or turn population-weighted off";
    if let Some(site) = sites.iter().find(|site| site.population.is_none()) {
        notices.push(Notice::new(format!("population-weighted needs the population of \"{}\"", site.name), cure));
    } else if mean == 0.0 {
        notices.push(Notice::new("population-weighted needs populations, and all are 0", cure));
    }
    sites.iter().map(|site| 2.0 * mean / (mean + site.population.unwrap_or(0.0))).collect()
}

fn locations(sites: &[Site], notices: &mut Vec<Notice>) -> Vec<Location> {
    if let Some(site) = sites.iter().find(|site| site.location.is_none()) {
        let message = format!("there are no collection distances, and \"{}\" has no coordinates", site.name);
        notices.push(Notice::new(message, "Add collection_km.csv, or give every site a lat and a lon"));
    }
    sites.iter().filter_map(|site| site.location).collect()
}
