//! What a plan's hauls and facilities cost and emit: trip by trip, and year by year.

use super::{Audit, Cost, Emissions, Haul, TruckWork, Year};
use crate::{Facility, Instance, Leg, Minimise, Truck, TruckTerms};

/// Fills in the costs of an `audit` that has its hauls, loads and sizes, its penalties and its reward.
pub(super) fn draw_up(instance: &Instance, audit: &mut Audit) {
    let scenario = instance.scenario();
    audit.cost.counts_only_transport = scenario.minimise == Minimise::Transport;
    audit.years = (0..scenario.years).map(|year| one_year(instance, audit, year)).collect();

    let annuity: f64 = audit.years.iter().map(|year| year.weight).sum();
    let present =
        |amount: &dyn Fn(&Year) -> f64| audit.years.iter().map(|year| year.weight * amount(year)).sum::<f64>();
    let level = |amount: fn(&Cost) -> f64| present(&|year| amount(&year.cost)) / annuity;
    audit.cost = Cost {
        collection: level(|cost| cost.collection),
        transfer: level(|cost| cost.transfer),
        recycling: level(|cost| cost.recycling),
        fees: level(|cost| cost.fees),
        capital: level(|cost| cost.capital),
        running: level(|cost| cost.running),
        carbon: level(|cost| cost.carbon),
        ..audit.cost
    };
    audit.spent = std::array::from_fn(|kind| present(&|year| year.spent[kind]) / annuity);
    audit.present_value = present(&|year| year.cost.total());

    let level_growth = present(&|year| year.growth) / annuity;
    for haul in audit.hauls.iter_mut().filter(|haul| haul.km.is_finite()) {
        (_, haul.cost) = drive(haul, haul.tonnes * level_growth, &scenario.truck(haul.leg.truck()));
    }
}

/// What a `truck` does, and is paid, to take `tonnes` on a `haul`.
fn drive(haul: &Haul, tonnes: f64, truck: &TruckTerms) -> (TruckWork, f64) {
    let work = Haul { tonnes, ..*haul }.work(truck);
    (work, tonnes * (haul.km * truck.tonne_km_cost) + work.km * truck.km_cost + work.hours * truck.hour_cost)
}

impl Haul {
    /// What a `truck` does to take its tonnes.
    pub fn work(&self, truck: &TruckTerms) -> TruckWork {
        let trips = self.tonnes / truck.payload;
        TruckWork { trips, km: trips * 2.0 * self.km, hours: trips * (2.0 * self.minutes + truck.turnaround) / 60.0 }
    }
}

/// `year` counts from 0.
fn one_year(instance: &Instance, audit: &Audit, year: usize) -> Year {
    let scenario = instance.scenario();
    let growth = (1.0 + scenario.growth).powi(year as i32);
    let mut cost = audit.cost;
    let mut co2 = Emissions::default();
    let mut work = [TruckWork::default(); 3];

    for haul in audit.hauls.iter().filter(|haul| haul.km.is_finite()) {
        let truck = scenario.truck(haul.leg.truck());
        let (driven, price) = drive(haul, haul.tonnes * growth, &truck);
        let (paid, emitted) = match haul.leg {
            Leg::Collection => (&mut cost.collection, &mut co2.collection),
            Leg::Transfer => (&mut cost.transfer, &mut co2.transfer),
            Leg::Recycling => (&mut cost.recycling, &mut co2.recycling),
        };
        *paid += price;
        *emitted += driven.km * truck.co2 / 1000.0;
        work[haul.leg as usize] += driven;
    }

    let mut spent = [0.0; 3];
    for &facility in Facility::ALL {
        for (site, &load) in audit.loads(facility).iter().enumerate() {
            if load > 0.0 {
                cost.fees += load * growth * instance.fee(facility, site);
                *co2.at(facility) += load * growth * instance.co2(facility, site) / 1000.0;
            }
        }
    }
    for (&(facility, site), size) in &audit.sizes {
        let capital = if scenario.one_off_capital && year > 0 { 0.0 } else { size.cost };
        let running = instance.running_cost(facility, site);
        cost.capital += capital;
        cost.running += running;
        spent[facility as usize] += capital + running;
    }
    cost.carbon = co2.total() * scenario.carbon_price;

    let sent =
        |leg: Leg| audit.hauls.iter().filter(|haul| haul.leg == leg).map(|haul| haul.tonnes * growth).sum::<f64>();
    Year {
        growth,
        weight: (1.0 + scenario.discount).powi(-(year as i32)),
        waste: sent(Leg::Collection) + 0.0,
        recyclables: sent(Leg::Recycling) + 0.0,
        cost,
        co2,
        work,
        spent,
    }
}

impl Year {
    /// What both trucks drive.
    pub fn trucks(&self) -> TruckWork {
        let mut all = self.truck(Truck::Collection);
        all += self.truck(Truck::Transfer);
        all
    }

    /// What one truck drives on all its legs.
    pub fn truck(&self, truck: Truck) -> TruckWork {
        let mut all = TruckWork::default();
        for &leg in Leg::ALL.iter().filter(|leg| leg.truck() == truck) {
            all += self.leg(leg);
        }
        all
    }

    /// What is driven on one leg.
    pub fn leg(&self, leg: Leg) -> TruckWork {
        self.work[leg as usize]
    }
}
