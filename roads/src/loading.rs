//! Giving a region that was read its distances, and saving them so that it is routed once.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use wasteloc_model::read::Loaded;
use wasteloc_model::{Location, RoadMap, Truck, write};

use crate::pbf::Origin;
use crate::roads::Roads;
use crate::watch::{RoadError, Watch};
use crate::{CREDIT, CREDIT_URL};

/// Makes a reading ready to solve. If it names an extract, its sites are found there and routed between, and its maps
/// will follow the roads. If not, it must have a table of distances or coordinates.
///
/// Show `loaded.warnings` afterwards, even on an error. They gain the doubts about roads and the idle settings.
///
/// ```no_run
/// use wasteloc_model::read::Source;
///
/// let mut loaded = Source::new("towns.xlsx").set("roads", "andorra.osm.pbf").set("transfer-truck", "44").read()?;
/// wasteloc_roads::complete(&mut loaded, Default::default())?;
/// # Ok::<(), wasteloc_roads::RoadError>(())
/// ```
pub fn complete(loaded: &mut Loaded, watch: Watch) -> Result<(), RoadError> {
    if let Some(extract) = &loaded.extract {
        let origin = Origin { path: &extract.path, content: loaded.content(&extract.path) };
        let roads = Roads::of(origin, loaded.region.sites(), &extract.settings, watch)?;
        loaded.warnings.extend_from_slice(roads.warnings());
        let region = roads.apply_to(&loaded.region)?;
        loaded.region = region.with_road_map(Arc::new(Tracer { roads, traced: Mutex::default() }));
    }
    loaded.warnings.extend(loaded.idle_settings());
    Ok(loaded.ensure_distances()?)
}

/// The files of a region folder that gives the same plans as a [`complete`] reading, and needs no extract.
pub fn folder(loaded: &Loaded) -> Vec<(&'static str, String)> {
    let credit = loaded.extract.as_ref().map(|_| format!("# Distances and times: {CREDIT}, {CREDIT_URL}\n"));
    let mut files = write::region_in_pairs(&loaded.region);
    let baseline = loaded.baseline.as_ref().map(write::baseline);
    let settings = [credit, Some(write::scenario(&loaded.scenario)), baseline];
    files.push(("scenario.toml", settings.into_iter().flatten().collect()));
    files
}

/// A truck, and the sites that it drives from and to.
type Journey = (Truck, (usize, usize));

/// Traces each route once, however many maps show it.
#[derive(Debug)]
struct Tracer {
    roads: Roads,
    traced: Mutex<HashMap<Journey, Vec<Location>>>,
}

impl RoadMap for Tracer {
    fn lines(&self, truck: Truck, pairs: &[(usize, usize)]) -> Vec<Vec<Location>> {
        let traced = || self.traced.lock().unwrap_or_else(PoisonError::into_inner);
        let new: Vec<_> = pairs.iter().copied().filter(|&pair| !traced().contains_key(&(truck, pair))).collect();
        // If no thread can be started, the map draws straight lines.
        if !new.is_empty()
            && let Ok(lines) = self.roads.paths(truck, &new, Watch::default())
        {
            traced().extend(new.into_iter().map(|pair| (truck, pair)).zip(lines));
        }
        pairs.iter().map(|&pair| traced().get(&(truck, pair)).cloned().unwrap_or_default()).collect()
    }

    fn credit(&self) -> String {
        CREDIT.to_owned()
    }
}
