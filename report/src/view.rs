//! A plan as the outputs see it: its audit, sorted by facility and by site, and the words for what is in it.

use wasteloc_model::{Access, Audit, Facility, Haul, Instance, Leg, Plan, Size, Truck, Year, check};

use crate::number::{Currency, decimal};

/// The order in which the outputs list the kinds.
pub(crate) const KINDS: [Facility; 3] = [Facility::Incinerator, Facility::Station, Facility::Centre];

/// A facility that the plan has open.
pub(crate) struct Open {
    pub(crate) facility: Facility,
    pub(crate) site: usize,
    pub(crate) existing: bool,
    /// Tonnes in the first year.
    pub(crate) load: f64,
    /// Tonnes a year. Infinite where there is no limit.
    pub(crate) capacity: f64,
    /// The cost of its size as it is stated: a year, or once under `one-off-capital`.
    pub(crate) price: f64,
    /// That as a level yearly amount.
    pub(crate) capital: f64,
    /// The hauls of the collection trucks that come here.
    pub(crate) arrivals: Vec<Haul>,
}

impl Open {
    pub(crate) fn is_idle(&self) -> bool {
        self.load == 0.0
    }
}

/// A plan with its instance, and what follows from the two.
pub(crate) struct View<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) plan: &'a Plan,
    pub(crate) audit: Audit,
    /// In the order of [`KINDS`].
    pub(crate) open: Vec<Open>,
    /// The facilities that exist and are not open, in the same order.
    pub(crate) closed: Vec<(Facility, usize)>,
    /// For each site, the hauls that leave it.
    departures: Vec<Vec<Haul>>,
}

impl<'a> View<'a> {
    pub(crate) fn new(instance: &'a Instance, plan: &'a Plan) -> Self {
        let audit = check(instance, plan);
        let sites = instance.sites().len();
        let mut departures = vec![Vec::new(); sites];
        let mut arrivals = vec![Vec::new(); sites];
        for &haul in &audit.hauls {
            departures[haul.from].push(haul);
            arrivals[haul.to].extend(Some(haul).filter(|haul| haul.leg != Leg::Transfer));
        }
        let annuity: f64 = audit.years.iter().map(|year| year.weight).sum();
        let mut open = Vec::new();
        for facility in KINDS {
            open.extend(plan.hosts(facility).iter().map(|&site| {
                let size = audit.size(facility, site).unwrap_or(Size::new(0.0, 0.0));
                Open {
                    facility,
                    site,
                    existing: instance.exists(facility, site),
                    load: audit.loads(facility)[site],
                    capacity: size.capacity,
                    price: size.cost,
                    capital: if instance.scenario().one_off_capital { size.cost / annuity } else { size.cost },
                    arrivals: arrivals[site].iter().copied().filter(|haul| haul.facility == facility).collect(),
                }
            }));
        }
        Self { instance, plan, audit, open, closed: closed(instance, plan), departures }
    }

    pub(crate) fn currency(&self) -> Currency<'a> {
        Currency::of(self.instance.scenario())
    }

    pub(crate) fn name(&self, site: usize) -> &'a str {
        &self.instance.sites()[site].name
    }

    pub(crate) fn label(&self, facility: Facility, site: usize) -> Option<&'a str> {
        self.instance.sites()[site].label(facility)
    }

    /// What to call a facility: its label, or else its kind.
    pub(crate) fn noun(&self, facility: Facility, site: usize) -> &'a str {
        self.label(facility, site).unwrap_or(facility.noun())
    }

    pub(crate) fn all(&self, facility: Facility) -> impl Iterator<Item = &Open> {
        self.open.iter().filter(move |open| open.facility == facility)
    }

    /// The hauls that leave `site` on a `leg`.
    pub(crate) fn sent(&self, leg: Leg, site: usize) -> impl Iterator<Item = &Haul> {
        self.departures[site].iter().filter(move |haul| haul.leg == leg)
    }

    /// The hauls on to incinerators, if `open` is a station that has a load.
    pub(crate) fn transfers(&self, open: &Open) -> impl Iterator<Item = &Haul> {
        let is_station = open.facility == Facility::Station;
        self.sent(Leg::Transfer, open.site).filter(move |_| is_station)
    }

    /// Every haul of one `leg`, in order of the site that it leaves.
    pub(crate) fn hauls(&self, leg: Leg) -> impl Iterator<Item = &Haul> {
        self.audit.hauls.iter().filter(move |haul| haul.leg == leg)
    }

    /// The part of its town's tonnes that a haul takes, if that town is split.
    pub(crate) fn share(&self, haul: &Haul) -> Option<f64> {
        self.part(haul).filter(|_| haul.leg != Leg::Transfer)
    }

    /// The same for any haul, and so for a station that divides its load too.
    pub(crate) fn part(&self, haul: &Haul) -> Option<f64> {
        let is_split = self.sent(haul.leg, haul.from).count() > 1;
        is_split.then(|| haul.tonnes / self.sent(haul.leg, haul.from).map(|haul| haul.tonnes).sum::<f64>())
    }

    pub(crate) fn knows_km(&self, truck: Truck) -> bool {
        self.instance.region().knows_km(truck)
    }

    pub(crate) fn knows_all_km(&self) -> bool {
        knows_all_km(self.instance, &self.audit)
    }

    pub(crate) fn km(&self, haul: &Haul) -> Option<f64> {
        self.knows_km(haul.leg.truck()).then_some(haul.km)
    }

    /// How far the average tonne goes from `site` on a `leg`, if any does and the km are known.
    pub(crate) fn mean_km(&self, leg: Leg, site: usize) -> Option<f64> {
        let sent: f64 = self.sent(leg, site).map(|haul| haul.tonnes).sum();
        let mean = || self.sent(leg, site).map(|haul| haul.tonnes / sent * haul.km).sum();
        (sent > 0.0 && self.knows_km(leg.truck())).then(mean)
    }

    /// The unit in which the hauls of a `leg` are told.
    pub(crate) fn unit(&self, leg: Leg) -> &'static str {
        if self.knows_km(leg.truck()) { "km" } else { "minutes" }
    }

    /// A haul's length in that unit.
    pub(crate) fn length(&self, haul: &Haul) -> String {
        decimal(self.km(haul).unwrap_or(haul.minutes), 1)
    }

    pub(crate) fn first_year(&self) -> &Year {
        &self.audit.years[0]
    }

    pub(crate) fn has_years(&self) -> bool {
        self.audit.years.len() > 1
    }

    /// Whether the tonnes differ from year to year.
    pub(crate) fn grows(&self) -> bool {
        self.has_years() && self.instance.scenario().growth != 0.0
    }

    /// When the audit's tonnes, trips and CO2 hold.
    pub(crate) fn when(&self) -> &'static str {
        if self.grows() { "in year 1" } else { "a year" }
    }

    pub(crate) fn access(&self) -> Option<Access> {
        Access::of(self.instance, &self.audit)
    }

    /// The bill for each resident, if every town that sends something has a population.
    pub(crate) fn cost_per_resident(&self) -> Option<f64> {
        let sites = self.instance.sites();
        let mut senders = self.audit.hauls.iter().filter(|haul| haul.leg != Leg::Transfer);
        let is_counted = senders.all(|haul| sites[haul.from].population.is_some());
        let residents: f64 = sites.iter().filter_map(|site| site.population).sum();
        (is_counted && residents > 0.0).then(|| self.audit.cost.total() / residents)
    }
}

/// How many of the sites have something to send. The rest are facilities and plots.
pub(crate) fn towns(instance: &Instance) -> usize {
    instance.sites().iter().filter(|site| site.waste + site.recyclables > 0.0).count()
}

/// The facilities that exist and that `plan` does not have open, in the order of [`KINDS`].
pub(crate) fn closed(instance: &Instance, plan: &Plan) -> Vec<(Facility, usize)> {
    // Without waste, a plan says nothing of incinerators.
    let kinds = KINDS.into_iter().filter(|&kind| kind != Facility::Incinerator || instance.has_waste());
    let all = kinds.flat_map(|kind| (0..instance.sites().len()).map(move |site| (kind, site)));
    all.filter(|&(kind, site)| instance.exists(kind, site) && !plan.hosts(kind).contains(&site)).collect()
}

/// Whether the km are known of every truck that drives.
pub(crate) fn knows_all_km(instance: &Instance, audit: &Audit) -> bool {
    audit.hauls.iter().all(|haul| instance.region().knows_km(haul.leg.truck()))
}

/// What a leg carries.
pub(crate) fn cargo(leg: Leg) -> &'static str {
    match leg {
        Leg::Transfer => "Compacted waste",
        Leg::Recycling => "Recyclables",
        _ => "Waste",
    }
}

/// `text` with a capital letter.
pub(crate) fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
