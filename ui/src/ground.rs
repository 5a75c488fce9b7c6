//! The region that was read, with the study's plots and its distances, and how it lies on the map.

use std::sync::Arc;

use serde_json::{Value, json};
use wasteloc_model::read::Loaded;
use wasteloc_model::{Facility, InputError, Location, Notice, Region, Site, Truck};
use wasteloc_report::live::Atlas;
use wasteloc_report::reading;
use wasteloc_roads::{RoadError, Watch};

use crate::study::Plot;

pub struct Ground {
    pub plots: Vec<Plot>,
    /// Its scenario is that of the files.
    pub loaded: Loaded,
    /// Why nothing can be solved on it, if that is so. Its sites are still worth showing.
    pub fault: Option<InputError>,
    /// `None` if no site has coordinates.
    pub atlas: Option<Arc<Atlas>>,
    takes_plots: bool,
}

impl Ground {
    /// `atlas` is that of the same reading with other plots, which keeps the map still. `None` if it was interrupted.
    pub fn new(read: &Loaded, plots: &[Plot], atlas: Option<Arc<Atlas>>, watch: Watch) -> Option<Self> {
        let mut loaded = read.clone();
        let takes_plots = takes_plots(&read.region);
        let completed = add(&mut loaded, plots).map_err(RoadError::from);
        let fault = match completed.and_then(|()| wasteloc_roads::complete(&mut loaded, watch)) {
            Ok(()) => None,
            Err(RoadError::Input(error)) => Some(error),
            Err(_) => return None,
        };
        // These depend on the settings, so each solve finds its own.
        let idle = loaded.idle_settings();
        loaded.warnings.retain(|warning| !idle.contains(warning));
        let atlas = atlas.or_else(|| Atlas::new(&loaded.region).map(Arc::new));
        Some(Self { plots: plots.to_vec(), loaded, fault, atlas, takes_plots })
    }

    pub fn json(&self) -> Value {
        let sites = self.loaded.region.sites();
        let site = |site: &Site| {
            let kinds = |is_so: &dyn Fn(Facility) -> bool| -> Vec<Facility> {
                Facility::ALL.iter().copied().filter(|&kind| is_so(kind)).collect()
            };
            json!({
                "name": site.name,
                "at": self.atlas.as_ref().zip(site.location).map(|(atlas, location)| atlas.place(location)),
                "waste": site.waste,
                "recyclables": site.recyclables,
                "exists": kinds(&|kind| site.has(kind)),
                "hosts": kinds(&|kind| site.can_host(kind)),
            })
        };
        json!({
            "summary": reading::summary(&self.loaded),
            "takes_plots": self.takes_plots,
            "atlas": self.atlas.as_ref().map(|atlas| atlas.json()),
            "sites": sites.iter().map(site).collect::<Value>(),
        })
    }
}

/// Whether distances to a new place can be worked out, as they cannot from a table.
fn takes_plots(region: &Region) -> bool {
    let minutes = [Truck::Collection, Truck::Transfer].map(|truck| region.minutes(truck));
    [region.collection(), region.transfer()].iter().chain(&minutes).all(Option::is_none)
}

fn add(loaded: &mut Loaded, plots: &[Plot]) -> Result<(), InputError> {
    let region = &loaded.region;
    let Some(first) = plots.first() else { return Ok(()) };
    if !takes_plots(region) {
        let message = format!("the tables of distances do not lead to \"{}\"", first.name);
        return Err(Notice::new(message, "Remove the plot, or the tables").into());
    }
    let has_residents = region.sites().iter().any(|site| site.population.is_some());
    let site = |plot: &Plot| {
        let mut site = Site::new(&plot.name, 0.0);
        site.location = Some(Location { lat: plot.lat, lon: plot.lon });
        site.population = has_residents.then_some(0.0);
        site.can_host_station = plot.kind == Facility::Station;
        site.can_host_centre = plot.kind == Facility::Centre;
        site.can_host_incinerator = plot.kind == Facility::Incinerator;
        site
    };
    let sites = region.sites().iter().cloned().chain(plots.iter().map(site)).collect();
    loaded.region = Region::new(sites)?.with_boundaries(region.boundaries().to_vec());
    loaded.ids.resize(loaded.region.sites().len(), String::new());
    Ok(())
}
