//! A region under a scenario: names resolved, defaults applied and contradictions refused.

use crate::choice::Rules;
use crate::terms::{Own, Usual};
use crate::years::Years;
use crate::{
    Choice, Distances, Facility, Hauls, InputError, Leg, Minimise, Notice, Offer, Region, Scenario, Site, Size,
    exposure, lengths,
};

/// One question for the solver.
///
/// Its tonnes are those of the first year. Its figures come in two forms: as they are stated, which the check goes by, and as
/// **prices**, which is all that a solver needs: [`Self::hauls`], [`Self::gate_price`] and [`Self::offers`].
#[derive(Clone, Debug)]
pub struct Instance {
    region: Region,
    /// The region with the first year's tonnes.
    first_year: Region,
    has_waste: bool,
    given: Scenario,
    /// The given scenario, settled.
    scenario: Scenario,
    years: Years,
    /// For each [`Leg`].
    hauls: [Hauls; 3],
    /// For each [`Facility`], and then each site.
    choices: [Vec<Choice>; 3],
    most_incinerators: usize,
    /// Each site's share in the dispersion reward: 1 unless population-weighted.
    sparseness: Vec<f64>,
}

impl Instance {
    /// Applies `scenario` to `region`, or lists every reason why it does not apply.
    pub fn new(region: &Region, scenario: &Scenario) -> Result<Self, InputError> {
        let given = scenario.clone();
        let scenario = &given.settled(region);
        let mut notices = scenario.faults();
        let collection = lengths::collection_km(region, scenario, &mut notices);
        let mut exposed = Vec::new();
        if scenario.max_exposed.is_some() && notices.is_empty() {
            match exposure::exposed(region.sites(), &collection, scenario.exposure_radius) {
                Ok(residents) => exposed = residents,
                Err(notice) => notices.push(notice),
            }
        }
        let mut choices = [Facility::Station, Facility::Centre, Facility::Incinerator]
            .map(|facility| Rules { region, scenario, facility, exposed: &exposed }.choices(&mut notices));
        let may_have_stations = choices[Facility::Station as usize]
            .iter()
            .any(|&choice| choice == Choice::Open || choice == Choice::Free && scenario.max_stations != Some(0));
        let transfer = lengths::transfer_km(region, scenario, &collection, may_have_stations, &mut notices);
        let sparseness = sparseness(region.sites(), scenario, &mut notices);
        notices.extend(missing_residents(region.sites(), scenario));
        InputError::unless_empty(notices)?;

        let incinerators = &mut choices[Facility::Incinerator as usize];
        let most_incinerators = limit_incinerators(incinerators, region.sites(), scenario.max_incinerators);
        let years = Years::of(scenario);
        let hauls = [(Leg::Collection, &collection), (Leg::Transfer, &transfer), (Leg::Recycling, &collection)]
            .map(|(leg, km)| Hauls::new(scenario, leg, km.clone(), region.minutes(leg.truck()).cloned(), years));
        let instance = Self {
            region: region.clone(),
            first_year: scaled(region, scenario.waste_factor)?,
            has_waste: region.sites().iter().any(|site| site.waste > 0.0),
            given,
            scenario: scenario.clone(),
            years,
            hauls,
            choices,
            most_incinerators,
            sparseness,
        };
        instance.require_dispersion_distances()?;
        Ok(instance)
    }

    /// The region, as it was given.
    pub fn region(&self) -> &Region {
        &self.region
    }

    /// The region's sites, with the first year's tonnes: the region's times the scenario's `waste_factor`.
    pub fn sites(&self) -> &[Site] {
        self.first_year.sites()
    }

    /// The names of `sites`, with commas between them.
    pub fn names(&self, sites: impl IntoIterator<Item = usize>) -> String {
        sites.into_iter().map(|site| self.sites()[site].name.as_str()).collect::<Vec<_>>().join(", ")
    }

    /// The scenario, with the defaults that depend on other settings or on the region worked out.
    pub fn scenario(&self) -> &Scenario {
        &self.scenario
    }

    /// The scenario as it was given. Change this one to learn what another flag would do, since defaults may follow the change.
    pub fn given_scenario(&self) -> &Scenario {
        &self.given
    }

    /// The distances for uncompacted waste and recyclables.
    pub fn collection(&self) -> &Distances {
        self.hauls(Leg::Collection).distances()
    }

    /// The distances from stations to incinerators.
    pub fn transfer(&self) -> &Distances {
        self.hauls(Leg::Transfer).distances()
    }

    /// The lengths, limits and prices of the hauls on one `leg`.
    pub fn hauls(&self, leg: Leg) -> &Hauls {
        &self.hauls[leg as usize]
    }

    /// The tonnes that `town` sends to facilities of a kind. Without a recycling network its recyclables go nowhere.
    pub fn tonnes(&self, facility: Facility, town: usize) -> f64 {
        match facility {
            Facility::Centre if self.scenario.max_centres == 0 => 0.0,
            Facility::Centre => self.sites()[town].recyclables,
            Facility::Station | Facility::Incinerator => self.sites()[town].waste,
        }
    }

    /// Calls `visit(to, price)`, in order of `to`, for each site that `town` may haul to if it has an open `facility`.
    /// The price is for all its tonnes, with any access penalty and without the [`Self::gate_price`].
    pub fn outlets(&self, facility: Facility, town: usize, mut visit: impl FnMut(usize, f64)) {
        let hauls = self.hauls(Leg::to(facility));
        let tonnes = self.tonnes(facility, town);
        match (facility, self.sites()[town].linked_to) {
            (Facility::Centre, _) => {
                hauls.within(town, |to, price| visit(to, tonnes * price + self.access_penalty(town, to)));
            }
            (_, None) => hauls.within(town, |to, price| visit(to, tonnes * price)),
            (Facility::Station, Some(link)) if hauls.price_unlimited(town, link).is_finite() => {
                visit(link, tonnes * hauls.price_unlimited(town, link));
            }
            (_, Some(_)) => {}
        }
    }

    /// The penalty if all the residents of `town` use the centre at `site`.
    pub fn access_penalty(&self, town: usize, site: usize) -> f64 {
        let is_far = self.scenario.access_distance.is_some_and(|near| self.collection().km(town, site) > near);
        if is_far { self.scenario.access_penalty * self.sites()[town].population.unwrap_or(0.0) } else { 0.0 }
    }

    /// Whether any site has waste, so that an incinerator is needed.
    pub fn has_waste(&self) -> bool {
        self.has_waste
    }

    /// The longest haul of recyclables, in km.
    pub fn recycling_limit(&self) -> f64 {
        self.hauls(Leg::Recycling).most_km()
    }

    /// What the region and the scenario have already decided about `facility` at `site`.
    pub fn choice(&self, facility: Facility, site: usize) -> Choice {
        self.choices[facility as usize][site]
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

    /// Kilograms of CO2 for each tonne that `facility` takes at `site`.
    pub fn co2(&self, facility: Facility, site: usize) -> f64 {
        self.own(facility, site).co2.unwrap_or(self.usual(facility).co2)
    }

    /// Euros a year for an open `facility` at `site`, existing or new.
    pub fn running_cost(&self, facility: Facility, site: usize) -> f64 {
        self.own(facility, site).running_cost.unwrap_or(self.usual(facility).running_cost)
    }

    /// The tonnes that `facility` at `site` can take in all the years together. `None` if there is no limit.
    pub fn room(&self, facility: Facility, site: usize) -> Option<f64> {
        self.own(facility, site).room
    }

    /// The most a year for the capital and running costs of all of one kind. `None` if there is no limit.
    pub fn budget(&self, facility: Facility) -> Option<f64> {
        self.usual(facility).budget
    }

    /// What a tonne of the first year adds to the objective when `facility` takes it at `site`: its fee and its carbon.
    /// Only an incinerator's can be negative.
    pub fn gate_price(&self, facility: Facility, site: usize) -> f64 {
        let fee = if self.scenario.minimise == Minimise::Cost { self.fee(facility, site) } else { 0.0 };
        self.years.mean * (fee + self.co2(facility, site) * self.scenario.price_of_a_kilogram())
    }

    /// One offer for each of the [`Self::sizes`].
    pub fn offers(&self, facility: Facility, site: usize) -> Vec<Offer> {
        let penalty = if facility == Facility::Station { self.scenario.station_penalty } else { 0.0 };
        let room = self.room(facility, site).map_or(f64::INFINITY, |room| room / self.years.total);
        let offer = |size: Size| {
            let outlay = size.cost * self.years.capital + self.running_cost(facility, site);
            let price = if self.scenario.minimise == Minimise::Cost { outlay + penalty } else { penalty };
            Offer { size, capacity: room.min(size.capacity / self.years.peak), outlay, price }
        };
        self.sizes(facility, site).into_iter().map(offer).collect()
    }

    /// What a `load` of the first year comes to in the fullest year.
    pub fn peak(&self, load: f64) -> f64 {
        load * self.years.peak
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
        exposure::exposed(self.sites(), self.collection(), self.scenario.exposure_radius)
    }

    /// The dispersion reward for two stations, or two centres, at sites `a` and `b`.
    /// It is finite wherever both can be open, and 0 where no road joins them.
    pub fn pair_reward(&self, a: usize, b: usize) -> f64 {
        if a == b || self.scenario.dispersion == 0.0 {
            return 0.0;
        }
        let there = self.collection().km(a, b);
        let km = if self.collection().are_estimates() { there } else { (there + self.collection().km(b, a)) / 2.0 };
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
        if self.scenario.dispersion == 0.0 || self.collection().are_estimates() {
            return Ok(());
        }
        for facility in [Facility::Station, Facility::Centre] {
            let choices = &self.choices[facility as usize];
            if self.most(facility).is_some_and(|most| most < 2) {
                continue;
            }
            let hosts: Vec<usize> = (0..choices.len()).filter(|&site| choices[site] != Choice::Closed).collect();
            for &from in &hosts {
                if let Some(&to) = hosts.iter().find(|&&to| to != from && self.collection().km(from, to).is_infinite())
                {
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
fn limit_incinerators(choices: &mut [Choice], sites: &[Site], stated: Option<usize>) -> usize {
    let open = choices.iter().filter(|&&choice| choice == Choice::Open).count();
    let counts = |&(site, &choice): &(&Site, &Choice)| site.existing_incinerator || choice == Choice::Open;
    let most = stated.unwrap_or(sites.iter().zip(&*choices).filter(counts).count().max(1));
    if open >= most {
        choices.iter_mut().filter(|choice| **choice == Choice::Free).for_each(|choice| *choice = Choice::Closed);
    }
    most
}

fn sparseness(sites: &[Site], scenario: &Scenario, notices: &mut Vec<Notice>) -> Vec<f64> {
    if !scenario.population_weighted {
        return vec![1.0; sites.len()];
    }
    // A site with neither waste nor a population is an empty plot, which takes no part in the mean.
    let populations = || sites.iter().filter_map(|site| site.population);
    let mean = populations().sum::<f64>() / populations().count().max(1) as f64;
    let cure = "Fill in the population column, or turn population-weighted off";
    if let Some(site) = sites.iter().find(|site| site.population.is_none() && site.waste > 0.0) {
        notices.push(Notice::new(format!("population-weighted needs the population of \"{}\"", site.name), cure));
    } else if mean == 0.0 {
        notices.push(Notice::new("population-weighted needs populations, and all are 0", cure));
    }
    sites.iter().map(|site| 2.0 * mean / (mean + site.population.unwrap_or(0.0))).collect()
}

/// An error if the access penalty needs a population that is not given.
fn missing_residents(sites: &[Site], scenario: &Scenario) -> Option<Notice> {
    let is_priced = scenario.access_distance.is_some() && scenario.access_penalty > 0.0 && scenario.max_centres > 0;
    let site = sites.iter().find(|site| is_priced && site.recyclables > 0.0 && site.population.is_none())?;
    let message = format!("access-penalty needs the population of \"{}\"", site.name);
    Some(Notice::new(message, "Fill in the population column, or leave access-penalty out"))
}

fn scaled(region: &Region, factor: f64) -> Result<Region, InputError> {
    if factor == 1.0 {
        return Ok(region.clone());
    }
    let mut sites = region.sites().to_vec();
    for site in &mut sites {
        site.waste *= factor;
        site.recyclables *= factor;
    }
    region.with_sites(sites)
}
