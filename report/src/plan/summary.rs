//! What a council asks first: what it costs, what it saves, and what opens and closes.

use wasteloc_model::{Facility, Leg, Move};

use super::contrast::Contrast;
use super::{Account, tables, trucks, years};
use crate::Page;
use crate::number::{count, decimal, listed, tonnes, whole};
use crate::view::{KINDS, View, capitalised, cargo};

/// A headline names no more facilities than this,
const MOST_IN_A_HEADLINE: usize = 3;
/// and a sentence no more than this.
const MOST_IN_A_SENTENCE: usize = 12;

pub(super) const CHANGES: &str = "What the plan does";

/// A label, and its figure.
type Headline = (String, String);

impl Account<'_> {
    /// The bill, what that is for a tonne and for a resident, and the saving.
    pub fn money(&self) -> Vec<Headline> {
        let view = &self.view;
        let currency = view.currency();
        let mut headlines = vec![("Total cost".to_owned(), currency.whole(view.audit.cost.total()) + " a year")];
        headlines.extend(view.audit.cost_per_tonne().map(|cost| ("For a tonne".into(), currency.decimal(cost, 2))));
        let yearly = |cost| ("For a resident".into(), currency.decimal(cost, 2) + " a year");
        headlines.extend(view.cost_per_resident().map(yearly));
        if let Some(Contrast { baseline, before, changes }) = &self.contrast {
            let saved = changes.saved.total;
            let title = if saved > -0.5 { "Saving" } else { "Extra cost" };
            let was = before.audit.cost.total();
            let share =
                if was > 0.0 { format!(" ({}%)", decimal(100.0 * saved.abs() / was, 1)) } else { String::new() };
            let amount = format!("{} a year{share}", currency.whole(saved.abs()));
            headlines.push((format!("{title} against {}", baseline.name()), amount));
        }
        headlines
    }

    /// The facilities of each kind, the transport and the CO2.
    pub fn network(&self) -> Vec<Headline> {
        let view = &self.view;
        let is_recycling = view.instance.scenario().max_centres > 0;
        let is_planned = |&kind: &Facility| match kind {
            Facility::Centre => is_recycling,
            _ => view.instance.has_waste() || !is_recycling || !view.plan.hosts(kind).is_empty(),
        };
        let mut headlines: Vec<Headline> =
            KINDS.into_iter().filter(is_planned).map(|kind| (title(view, kind), tally(view, kind))).collect();
        headlines.push(("Transport".into(), view.currency().whole(view.audit.cost.transport()) + " a year"));
        headlines
            .extend(trucks::total_co2(view).map(|co2| ("CO2".into(), format!("{} t {}", tonnes(co2), view.when()))));
        headlines
    }

    /// The headlines, the changes in words, and the figures beside the baseline's or else the bill.
    pub fn first_page(&self) -> Page {
        let view = &self.view;
        let mut page = Page::new("");
        page.headlines(self.money()).headlines(self.network());
        if view.has_years() {
            page.paragraph(years::meaning(view));
        }
        page.append(self.changes(CHANGES));
        if self.contrast.is_none() {
            page.heading("What it costs").table(tables::bill(view.currency(), &view.audit.cost));
        }
        page
    }

    /// What opens, what closes and who moves, the figures of both plans, and the rules that the baseline breaks.
    pub(super) fn changes(&self, heading: &str) -> Page {
        let view = &self.view;
        let mut page = Page::new("");
        let mut sentences = self.contrast.as_ref().map_or_else(|| against_what_exists(view), |it| against(it, view));
        sentences.extend(view.access().map(|access| tables::access(view, access)));
        if !sentences.is_empty() {
            page.heading(heading).list(sentences);
        }
        if let Some(lack) = self.baseline.and_then(|baseline| baseline.lack_note(view.instance)) {
            page.note(lack);
        }
        if let Some(contrast) = &self.contrast {
            page.heading(format!("Against {}", contrast.baseline.name())).table(contrast.figures(view));
            page.paragraph(contrast.baseline.meaning());
            for caveat in contrast.caveats() {
                page.note(caveat);
            }
            page.append(contrast.breaches_section());
        }
        page
    }
}

/// The heading for the open facilities of a kind. Where they have one label or two, it names those.
pub(super) fn title(view: &View, facility: Facility) -> String {
    let mut nouns: Vec<&str> = view.all(facility).map(|open| view.noun(facility, open.site)).collect();
    let open = nouns.len();
    nouns.sort_unstable();
    nouns.dedup();
    let is_labelled = (1..=2).contains(&nouns.len()) && nouns != [facility.noun()];
    match open {
        1 if is_labelled => capitalised(nouns[0]),
        _ if is_labelled => capitalised(&listed(&nouns)) + " sites",
        0 | 1 if facility == Facility::Incinerator => "Incinerator".to_owned(),
        _ => capitalised(facility.noun()) + "s",
    }
}

/// A few incinerators by name unless one closes, and anything else by number.
fn tally(view: &View, facility: Facility) -> String {
    let names: Vec<&str> = view.all(facility).map(|open| view.name(open.site)).collect();
    let existing = view.all(facility).filter(|open| open.existing).count();
    let closed = view.closed.iter().filter(|closed| closed.0 == facility).count();
    match names.len() {
        open if closed > 0 => {
            let parts = [(open - existing, "new"), (existing, "kept"), (closed, "closed")];
            let some = parts.into_iter().filter(|part| part.0 > 0).map(|(number, fate)| format!("{number} {fate}"));
            some.collect::<Vec<_>>().join(", ")
        }
        0 if facility == Facility::Incinerator && !view.instance.has_waste() => "none needed".to_owned(),
        1..=MOST_IN_A_HEADLINE if facility == Facility::Incinerator => names.join(", "),
        open if existing > 0 => format!("{} new, {existing} existing", open - existing),
        open => open.to_string(),
    }
}

fn against_what_exists(view: &View) -> Vec<String> {
    let built: Vec<_> = view.open.iter().filter(|open| !open.existing).map(|open| (open.facility, open.site)).collect();
    [doings(view, "closes", &view.closed), doings(view, "opens", &built)].concat()
}

fn against(contrast: &Contrast, view: &View) -> Vec<String> {
    let changes = &contrast.changes;
    let mut sentences = doings(view, "closes", &changes.closed);
    sentences.extend(doings(view, "opens", &changes.opened));
    sentences.extend(doings(view, "changes the size of", &changes.resized));
    for &leg in Leg::ALL {
        let movers = contrast.movers(leg).count();
        let moved = tonnes(contrast.movers(leg).map(|it| it.tonnes).sum());
        let senders = count(movers, if leg == Leg::Transfer { "station" } else { "town" });
        let send = if movers == 1 { "sends" } else { "send" };
        let (cargo, when) = (cargo(leg).to_lowercase(), view.when());
        let residents = residents_moved(contrast, view, leg).map(|it| format!(", from {} residents", whole(it)));
        let amount = format!("{moved} t {when}{}", residents.unwrap_or_default());
        sentences.extend((movers > 0).then(|| format!("{senders} {send} {cargo} to another place: {amount}.")));
    }
    if sentences.is_empty() {
        sentences.push(format!("It has the same facilities and hauls as {}.", contrast.baseline.network()));
    }
    let saved = contrast.saved_so_far(view);
    if let Some(last_loss) = saved.iter().rposition(|&saved| saved < -0.5).filter(|year| year + 1 < saved.len()) {
        sentences.push(format!("It costs more at first, and has paid that back by year {}.", last_loss + 2));
    }
    sentences
}

/// The residents whose tonnes go elsewhere on a `leg` from the towns, if each that moves has a population.
fn residents_moved(contrast: &Contrast, view: &View, leg: Leg) -> Option<f64> {
    let residents = |it: &Move| {
        let town = &view.instance.sites()[it.from];
        Some(town.population? * it.tonnes / if leg == Leg::Recycling { town.recyclables } else { town.waste })
    };
    contrast.movers(leg).map(residents).sum::<Option<f64>>().filter(|_| leg != Leg::Transfer)
}

/// A kind of facility, and its label.
type Sort<'a> = (Facility, Option<&'a str>);

/// A sentence for each sort of facility among those that the plan `does` something to.
fn doings(view: &View, does: &str, facilities: &[(Facility, usize)]) -> Vec<String> {
    // Each sort, with the names of its sites.
    let mut sorts: Vec<(Sort, Vec<String>)> = Vec::new();
    for &(facility, site) in KINDS.iter().flat_map(|&kind| facilities.iter().filter(move |it| it.0 == kind)) {
        let sort = (facility, view.label(facility, site));
        let name = view.name(site).to_owned();
        match sorts.iter_mut().find(|known| known.0 == sort) {
            Some((_, names)) => names.push(name),
            None => sorts.push((sort, vec![name])),
        }
    }
    let sentence = |((facility, label), mut names): (Sort, Vec<String>)| {
        let what = match label {
            Some(label) if names.len() > 1 => count(names.len(), &format!("{label} site")),
            label => count(names.len(), label.unwrap_or(facility.noun())),
        };
        if names.len() > MOST_IN_A_SENTENCE + 1 {
            let more = names.split_off(MOST_IN_A_SENTENCE).len();
            names.push(format!("{more} more"));
        }
        format!("It {does} {what}: {}.", listed(&names))
    };
    sorts.into_iter().map(sentence).collect()
}
