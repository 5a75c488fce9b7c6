//! A region under a scenario: names resolved, defaults applied and contradictions refused.

use crate::choice::Rules;
use crate::terms::{Own, Usual};
use crate::{Choice, Distances, Facility, InputError, Location, Notice, Region, Scenario, Site, Size, exposure};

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
    most_incinerators: usize,
    /// Each site's share in the dispersion reward: 1 unless population-weighted.
    sparseness: Vec<f64>,
}

impl Instance {
    /// Applies `scenario` to `region`, or lists every reason why it does not apply.
    pub fn new(region: &Region, scenario: &Scenario) -> Result<Self, InputError> {
        let mut notices = scenario.faults();
        let collection = match region.collection() {
            Some(table) => table.clone(),
            None => Distances::estimated(&locations(region.sites(), &mut notices), scenario.detour),
        };
        let mut exposed = Vec::new();
        if scenario.max_exposed.is_some() && notices.is_empty() {
            match exposure::exposed(region.sites(), &collection, scenario.exposure_radius) {
                Ok(residents) => exposed = residents,
                Err(notice) => notices.push(notice),
            }
        }
        let [stations, centres, mut incinerators] = [Facility::Station, Facility::Centre, Facility::Incinerator]
            .map(|facility| Rules { region, scenario, facility, exposed: &exposed }.choices(&mut notices));
        let sparseness = sparseness(region.sites(), scenario, &mut notices);
        InputError::unless_empty(notices)?;
        let most_incinerators = limit_incinerators(&mut incinerators, scenario.max_incinerators);
        let transfer = region.transfer().unwrap_or(&collection).clone();
        let (region, scenario) = (region.clone(), scenario.clone());
        let instance = Self {
            region,
            scenario,
            collection,
            transfer,
            stations,
            centres,
            incinerators,
            most_incinerators,
            sparseness,
        };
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

    /// The distances from stations to incinerators.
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

    /// The most of `facility` that may be open, existing ones included. `None` if there is no limit.
    pub fn most(&self, facility: Facility) -> Option<usize> {
        match facility {
            Facility::Station => self.scenario.max_stations,
            Facility::Centre => Some(self.scenario.max_centres),
            Facility::Incinerator => Some(self.most_incinerators),
        }
    }

    /// Whether `facility` already stands at `site`.
    pub fn exists(&self, facility: Facility, site: usize) -> bool {
        self.own(facility, site).exists
    }

    /// Euros for each tonne that `facility` takes at `site`.
    pub fn fee(&self, facility: Facility, site: usize) -> f64 {
        self.own(facility, site).fee.unwrap_or(self.usual(facility).fee)
    }

    /// The ways to build `facility` at `site`, in order of capacity, each with its whole capital but no penalty.
    ///
    /// There is exactly one unless [`Self::is_sized`]. There is none if the site's own capacity rules out every
    /// size, and its choice is then [`Choice::Closed`].
    pub fn sizes(&self, facility: Facility, site: usize) -> Vec<Size> {
        self.own(facility, site).sizes(&self.usual(facility))
    }

    /// Whether `facility` at `site` would be new, and built at one of the scenario's sizes.
    pub fn is_sized(&self, facility: Facility, site: usize) -> bool {
        !self.usual(facility).sizes.is_empty() && !self.exists(facility, site)
    }

    /// Tonnes a year that `facility` can take at `site`, at its largest size.
    pub fn capacity(&self, facility: Facility, site: usize) -> f64 {
        self.sizes(facility, site).last().map_or(0.0, |size| size.capacity)
    }

    /// Euros a year for having `facility` at `site`, at its cheapest size, the station penalty aside.
    /// An existing one is free.
    pub fn capital_cost(&self, facility: Facility, site: usize) -> f64 {
        Size::cheapest_for(0.0, &self.sizes(facility, site)).map_or(0.0, |size| size.cost)
    }

    /// For each site, the population within the scenario's `exposure_radius`, its own included. It is an error
    /// if a site with waste has no population. Each call looks at every pair of sites.
    pub fn exposed(&self) -> Result<Vec<f64>, Notice> {
        exposure::exposed(self.sites(), &self.collection, self.scenario.exposure_radius)
    }

    /// The dispersion reward for two stations, or two centres, at sites `a` and `b`.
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

    fn own(&self, facility: Facility, site: usize) -> Own {
        Own::of(&self.sites()[site], facility)
    }

    fn usual(&self, facility: Facility) -> Usual<'_> {
        Usual::of(&self.scenario, facility)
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

/// The most incinerators. If those that must be open leave no room for more, every other site is closed.
fn limit_incinerators(choices: &mut [Choice], stated: Option<usize>) -> usize {
    let open = choices.iter().filter(|&&choice| choice == Choice::Open).count();
    let most = stated.unwrap_or(open.max(1));
    if open >= most {
        choices.iter_mut().filter(|choice| **choice == Choice::Free).for_each(|choice| *choice = Choice::Closed);
    }
    most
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
