//! What a region's columns and a scenario's lists decide before any search, and where they contradict each other.

use crate::terms::{Own, Usual};
use crate::{Facility, Notice, Region, Scenario, Site};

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

/// Why a site cannot have a new facility.
#[derive(Clone, Copy)]
enum Obstacle {
    NoNetwork,
    CannotHost,
    NoSize,
    Exposed(f64),
}

/// The rules for one kind of facility.
pub(crate) struct Rules<'a> {
    pub region: &'a Region,
    pub scenario: &'a Scenario,
    pub facility: Facility,
    /// For each site, the residents near it. Empty unless `max-exposed` is set.
    pub exposed: &'a [f64],
}

impl Rules<'_> {
    /// The choice at each site. A name that is unknown or contradicted is added to `notices`.
    pub fn choices(&self, notices: &mut Vec<Notice>) -> Vec<Choice> {
        let mut choices: Vec<Choice> = (0..self.region.sites().len()).map(|site| self.given(site)).collect();
        for (setting, names, wanted) in self.lists() {
            for name in names {
                match self.region.find(name) {
                    Ok(site) if choices[site] == Choice::Free || choices[site] == wanted => choices[site] = wanted,
                    // Closures come first, so a site that is open here is one that exists.
                    Ok(site) if wanted == Choice::Closed && self.linked_town(site).is_none() => choices[site] = wanted,
                    Ok(site) => {
                        let message = format!("{setting} names \"{name}\", but {}", self.objection(site));
                        notices.push(Notice::new(message, "Change one of the two"));
                    }
                    Err(unknown) => notices.push(Notice::new(format!("{setting}: {}", unknown.message), unknown.cure)),
                }
            }
        }
        choices
    }

    /// The settings that name sites, with what each wants of them.
    fn lists(&self) -> Vec<(&'static str, &[String], Choice)> {
        use Choice::{Closed, Open};
        let scenario = self.scenario;
        match self.facility {
            Facility::Station => {
                vec![("close-station", &scenario.close_station, Closed), ("open-station", &scenario.open_station, Open)]
            }
            Facility::Centre => {
                vec![("close-centre", &scenario.close_centre, Closed), ("open-centre", &scenario.open_centre, Open)]
            }
            Facility::Incinerator => vec![
                ("close-incinerator", &scenario.close_incinerator, Closed),
                ("incinerator", scenario.incinerator.as_slice(), Open),
                ("open-incinerator", &scenario.open_incinerator, Open),
            ],
        }
    }

    /// The choice before any list is applied.
    fn given(&self, site: usize) -> Choice {
        match self.obstacle(site) {
            _ if self.own(site).exists && self.may_close(site) => Choice::Free,
            _ if self.own(site).exists => Choice::Open,
            Some(_) => Choice::Closed,
            None => Choice::Free,
        }
    }

    fn may_close(&self, site: usize) -> bool {
        self.scenario.lets_close(&self.region.sites()[site], self.facility) && self.linked_town(site).is_none()
    }

    /// A town whose link keeps the station at `site` open.
    fn linked_town(&self, site: usize) -> Option<&Site> {
        let towns = if self.facility == Facility::Station { self.region.sites() } else { &[] };
        towns.iter().find(|town| town.linked_to == Some(site))
    }

    fn obstacle(&self, site: usize) -> Option<Obstacle> {
        let (own, usual) = (self.own(site), Usual::of(self.scenario, self.facility));
        if self.facility == Facility::Centre && self.scenario.max_centres == 0 {
            Some(Obstacle::NoNetwork)
        } else if !own.can_host {
            Some(Obstacle::CannotHost)
        } else if !usual.sizes.is_empty() && own.sizes(&usual).is_empty() {
            Some(Obstacle::NoSize)
        } else {
            let most = self.scenario.max_exposed.filter(|_| self.facility == Facility::Incinerator)?;
            self.exposed.get(site).copied().filter(|&residents| residents > most).map(Obstacle::Exposed)
        }
    }

    /// Why a list cannot have its way at `site`.
    fn objection(&self, site: usize) -> String {
        let facility = self.facility;
        if let Some(town) = self.linked_town(site) {
            return format!("\"{}\" is linked to it", town.name);
        }
        match self.obstacle(site).filter(|_| !self.own(site).exists) {
            None => format!("so does close-{facility}"),
            Some(Obstacle::NoNetwork) => "max-centres is 0".into(),
            Some(Obstacle::CannotHost) => format!("its can_host_{facility} is no"),
            Some(Obstacle::NoSize) => format!("its {facility}_capacity is below every {facility}-size"),
            Some(Obstacle::Exposed(residents)) => format!("its {residents} residents exposed are over max-exposed"),
        }
    }

    fn own(&self, site: usize) -> Own {
        Own::of(&self.region.sites()[site], self.facility)
    }
}
