//! The words that name a programme's columns and rows, and the legend that explains them.

use crate::Facility;

pub(super) const LEGEND: &str = "Minimise the yearly cost. Variables, with sites by the numbers below:
  incinerator_L, station_K, centre_K   1 if it is open there
  direct_J_L, haul_J_K                 1 if J's waste goes to the incinerator at L, or to the station at K
  transfer_K_L                         tonnes from the station at K to the incinerator at L
  recycle_J_K                          1 if J's recyclables go to the centre at K
  stations_A_B, centres_A_B            1 if both are open, and earn the dispersion reward";

pub(super) const SIZES_LEGEND: &str = "
  KIND_size_K_S                        1 if the facility at K is built at its size S, counted from the smallest";

pub(super) const SPLIT_LEGEND: &str = "
  Towns may be split, so direct, haul and recycle are shares, from 0 to 1";

/// The words for the sites of one kind of facility.
pub(super) struct HostWords {
    pub open: &'static str,
    pub size: &'static str,
    pub one_size: &'static str,
    pub capacity: &'static str,
    pub budget: &'static str,
}

impl HostWords {
    pub fn of(facility: Facility) -> Self {
        let [open, size, one_size, capacity, budget] = match facility {
            Facility::Station => ["station", "station_size", "one_station_size", "station_capacity", "station_budget"],
            Facility::Centre => ["centre", "centre_size", "one_centre_size", "centre_capacity", "centre_budget"],
            Facility::Incinerator => [
                "incinerator",
                "incinerator_size",
                "one_incinerator_size",
                "incinerator_capacity",
                "incinerator_budget",
            ],
        };
        Self { open, size, one_size, capacity, budget }
    }
}

/// The words that name the columns and rows of one network.
pub(super) struct Words {
    pub send: &'static str,
    pub send_if_open: &'static str,
    pub served: &'static str,
    pub count: &'static str,
    pub pair: &'static str,
    pub pair_if_open: &'static str,
    pub partners: &'static str,
}

pub(super) const STATIONS: Words = Words {
    send: "haul",
    send_if_open: "haul_if_open",
    served: "waste_served",
    count: "max_stations",
    pair: "stations",
    pair_if_open: "stations_if_open",
    partners: "station_partners",
};

pub(super) const CENTRES: Words = Words {
    send: "recycle",
    send_if_open: "recycle_if_open",
    served: "recyclables_served",
    count: "max_centres",
    pair: "centres",
    pair_if_open: "centres_if_open",
    partners: "centre_partners",
};
