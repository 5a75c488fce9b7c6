//! All that can be said of one plan, whether the solver found it or someone brought it: its sections, maps and sheets.

use wasteloc_model::{Facility, Instance, Leg, Minimise, Plan};

use super::contrast::Contrast;
use super::sheets::hauls_csv;
use super::{Baseline, assignments_csv, facilities_csv, geojson, summary, tables, trucks, years};
use crate::map::{self, Network};
use crate::view::{KINDS, Open, View};
use crate::{Page, Svg, number};

/// A plan, perhaps beside a baseline.
pub(crate) struct Account<'a> {
    pub(crate) view: View<'a>,
    pub(super) baseline: Option<&'a Baseline>,
    /// `None` unless the baseline has a plan.
    pub(super) contrast: Option<Contrast<'a>>,
}

impl<'a> Account<'a> {
    pub fn new(instance: &'a Instance, plan: &'a Plan) -> Self {
        Self { view: View::new(instance, plan), baseline: None, contrast: None }
    }

    pub fn with_baseline(self, baseline: &'a Baseline) -> Self {
        Self { contrast: Contrast::new(baseline, &self.view), baseline: Some(baseline), ..self }
    }

    /// What a terminal shows after the headlines.
    pub fn in_brief(&self) -> Page {
        let view = &self.view;
        let mut page = self.against_baseline(summary::CHANGES);
        if let Some(contrast) = &self.contrast {
            page.append(contrast.moves_section(view));
        }
        page.append(self.facilities()).append(self.senders());
        if let Some(access) = view.access().filter(|_| self.baseline.is_none()) {
            page.paragraph(tables::access(view, access));
        }
        page.append(self.costs());
        if view.has_years() {
            page.heading("Year by year").table(years::table(view, self.contrast.as_ref()));
            page.paragraph(years::meaning(view));
        }
        page.append(trucks::section(view));
        if let Some(note) = trucks::defaults_note(view) {
            page.note(note);
        }
        page
    }

    /// What stands beside a live map, under the headlines.
    pub fn beside_a_map(&self) -> Page {
        let mut page = self.against_baseline(summary::CHANGES);
        page.append(self.contrast.as_ref().map_or_else(|| Page::new(""), Contrast::breaches_section));
        page.append(self.costs());
        page
    }

    /// Under a `heading`, what changes from the baseline. Empty without a baseline.
    pub fn against_baseline(&self, heading: &str) -> Page {
        if self.baseline.is_some() { self.changes(heading) } else { Page::new("") }
    }

    /// What a page shows after the [first](Self::first_page).
    pub fn in_full(&self) -> Page {
        let view = &self.view;
        let contrast = self.contrast.as_ref();
        let mut page = Page::new("");
        let defaults = trucks::defaults_table(view);
        if defaults.is_some() {
            page.note(
                "Some figures rest on our defaults for the trucks. A table below lists them, with their sources.",
            );
        }
        // Beside a baseline each network has a drawing of its own, so that it has a sheet of paper too.
        let maps: Vec<Option<Svg>> = match contrast {
            Some(_) => self.networks().into_iter().map(|network| self.map(&[network])).collect(),
            None => vec![self.map(&self.networks())],
        };
        if maps.iter().all(Option::is_none) {
            page.note("There is no map, because the sites have no coordinates.");
        }
        for map in maps.into_iter().flatten() {
            page.figures([("", map)]);
        }
        page.append(self.facilities());
        if let Some(contrast) = contrast {
            page.append(contrast.moves_section(view));
        }
        if view.has_years() {
            page.heading("Year by year").figures(years::charts(view, contrast)).table(years::table(view, contrast));
        }
        page.append(trucks::section(view)).append(self.costs());
        if let Some(defaults) = defaults {
            page.heading("Figures that rest on our defaults").table(defaults);
        }
        page
    }

    /// Each town's hauls.
    pub fn appendix(&self) -> Page {
        let mut page = Page::new("");
        page.heading(format!("Who sends to whom, {}", self.view.when())).table(tables::sites(&self.view));
        page
    }

    /// The content of each of [`Answer::FILES`](crate::Answer::FILES) after the JSON and the page, if it has that file.
    pub fn sheets_and_maps(&self) -> [Option<String>; 7] {
        let View { instance, plan, .. } = self.view;
        [
            Some(facilities_csv(instance, plan)),
            Some(assignments_csv(instance, plan)),
            geojson::layer(&self.view, self.contrast.as_ref().map(|it| &it.changes))
                .map(|features| format!("{features}\n")),
            self.map(&self.networks()).map(|map| map.to_string()),
            Some(hauls_csv(&self.view)),
            Some(years::csv(&self.view, self.contrast.as_ref())),
            self.contrast.as_ref().map(|contrast| contrast.csv(&self.view)),
        ]
    }

    /// The networks of the plan or of its baseline.
    fn networks(&self) -> Vec<Network> {
        let views = || [&self.view].into_iter().chain(self.contrast.as_ref().map(|contrast| &contrast.before));
        let is_shown = |network: &Network| views().any(|view| Network::shown(view).contains(network));
        [Network::Waste, Network::Recycling].into_iter().filter(is_shown).collect()
    }

    /// A map of `networks`, each beside the baseline's.
    fn map(&self, networks: &[Network]) -> Option<Svg> {
        let before = self.contrast.as_ref().map(|it| (it.baseline.title(), &it.before, &it.changes));
        map::networks(&self.view, networks, before)
    }

    fn facilities(&self) -> Page {
        let view = &self.view;
        let mut page = Page::new("");
        if !view.closed.is_empty() {
            page.heading("What closes").table(tables::closures(view));
        }
        let several = view.plan.has_several_incinerators();
        for facility in KINDS {
            let Some(open) = view.all(facility).next() else { continue };
            page.heading(summary::title(view, facility));
            if facility == Facility::Incinerator && !several && has_no_terms(view, open) {
                let [load, direct] = [open.load, tables::direct_tonnes(open)].map(number::tonnes);
                let (name, when) = (view.name(open.site), view.when());
                page.paragraph(format!(
                    "{name} takes {load} t {when}, of which {direct} t come without passing a station."
                ));
            } else {
                page.table(tables::facilities(view, facility));
            }
        }
        if several && view.hauls(Leg::Transfer).next().is_some() {
            page.heading("Which station feeds which incinerator").table(tables::transfers(view));
        }
        if view.open.iter().any(Open::is_idle) {
            page.note("An idle facility takes nothing. It exists already, was required, or earns a dispersion reward.");
        }
        page
    }

    fn senders(&self) -> Page {
        let mut page = Page::new("");
        for (heading, leg) in
            [("Who sends waste to whom", Leg::Collection), ("Who sends recyclables to whom", Leg::Recycling)]
        {
            let network = || self.view.open.iter().filter(|open| Leg::to(open.facility) == leg);
            if network().any(|open| !open.is_idle()) {
                page.heading(heading).table(tables::senders(&self.view, network()));
            }
        }
        page
    }

    fn costs(&self) -> Page {
        let cost = &self.view.audit.cost;
        let mut page = Page::new("");
        page.heading("Costs").table(tables::cost_table_in(self.view.currency(), cost));
        let steering =
            if cost.carbon == 0.0 { "Penalties and rewards" } else { "Penalties, rewards and the price of carbon" };
        if self.view.instance.scenario().minimise == Minimise::Transport {
            page.paragraph(
                "The objective is what is minimised. It leaves out fees, running costs, new facilities and carbon.",
            );
        } else if cost.objective() != cost.total() {
            page.paragraph(format!(
                "The objective is what is minimised. {steering} steer it, and are not money spent."
            ));
        }
        page
    }
}

/// Whether a table would say no more of an incinerator than its load.
fn has_no_terms(view: &View, open: &Open) -> bool {
    let &Open { facility, site, .. } = open;
    let is_free = view.instance.fee(facility, site) == 0.0 && view.instance.running_cost(facility, site) == 0.0;
    let is_unlimited = open.capacity.is_infinite() && view.instance.room(facility, site).is_none();
    is_free && is_unlimited && !open.existing && view.label(facility, site).is_none()
}
