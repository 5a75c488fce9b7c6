//! The built-in regions that the page offers.

use serde::Serialize;

use crate::study::{File, Study};

#[derive(Serialize)]
pub struct Example {
    pub name: &'static str,
    pub title: &'static str,
    /// What it shows, and what in it is not real.
    pub about: &'static str,
    #[serde(skip)]
    files: &'static [(&'static str, &'static [u8])],
}

/// The first is the one that the command takes without a region.
pub const EXAMPLES: [Example; 3] = [
    Example {
        name: "basic",
        title: "Where to build",
        about: "60 real towns of central Portugal (GeoNames, CC BY 4.0). Their tonnages and distances are estimates.",
        files: wasteloc_data::EXAMPLE,
    },
    Example {
        name: "network",
        title: "Several plants",
        about: "30 real towns (GeoNames, CC BY 4.0). The landfills, sizes and fees are invented.",
        files: wasteloc_data::NETWORK_30,
    },
    Example {
        name: "closures",
        title: "What to close",
        about: "60 real towns (GeoNames, CC BY 4.0). Today's facilities, their costs and the budgets are invented.",
        files: wasteloc_data::CLOSURES_60,
    },
];

impl Example {
    pub fn called(name: &str) -> Option<&'static Self> {
        EXAMPLES.iter().find(|example| example.name == name)
    }

    pub fn study(&self) -> Study {
        let files = self.files.iter().map(|&(name, content)| File { name: name.into(), content: content.into() });
        Study { example: Some(self.name), files: files.collect(), ..Study::default() }
    }
}
