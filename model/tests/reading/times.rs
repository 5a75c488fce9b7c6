//! Tables of times, in the layouts of distances and in their own units.

use wasteloc_model::{Instance, Leg, Truck};

use crate::support::*;

const TWO: &str = "name,waste\nA,8\nB,80\n";
/// They are 22 km apart.
const LOCATED: &str = "name,waste,lat,lon\nA,8,40,-8\nB,80,40.2,-8\n";

fn read(sites: &str, table: &str, flags: &str) -> Outcome {
    flagged(&[("sites.csv", sites), ("t.csv", table)], &format!("collection-times t.csv; {flags}"))
}

fn minutes(outcome: Outcome) -> f64 {
    quiet(outcome).region.minutes(Truck::Collection).unwrap().km(1, 0)
}

#[test]
fn each_layout_and_unit_gives_the_same_minutes() {
    let tables = [
        ",A,B\nA,0,30\nB,30,0\n",
        "Hours,A,B\nA,0,\nB,0.5,0\n",
        "from,to,minutes\nA,B,30\n",
        "from;to;Duration (s)\nA;B;1800\n",
        "from,to,km,time\nA,B,25,30\n",
        "FROM_ID,TO_ID,DURATION_H,DIST_KM\nA,B,0.5,25\n",
        "OriginID,DestinationID,Total_TravelTime,Total_Kilometers\nA,B,30,25\n",
        "from,to,time\nA,B,0:30:00\n",
        "from,to,time (mm:ss)\nA,B,30:00\n",
        "A,B,30\n",
        "A,B,30 mins\n",
        "A,B,0 days 00:30:00\n",
        "A;B;0,5 h\n",
        "A,B,0h30\n",
        "A,B,0 hours 29 min 60 s\n",
    ];
    for table in tables {
        assert_eq!([TWO, LOCATED].map(|sites| minutes(read(sites, table, ""))), [30.0; 2], "{table}");
    }
    assert_eq!(minutes(read(TWO, "origin_id,destination_id,total_cost\nA,B,1800\n", "time-unit s")), 30.0);
}

#[test]
fn a_file_in_the_folder_serves_only_its_own_truck() {
    let loaded = quiet(folder(&[("sites.csv", TWO), ("transfer_seconds.csv", "from,to,time\nA,B,90\n")]));
    assert_eq!(table(loaded.region.minutes(Truck::Transfer)), [[0.0, 1.5], [1.5, 0.0]]);
    assert!(loaded.region.minutes(Truck::Collection).is_none() && loaded.region.transfer().is_none());
    warned(folder(&[("sites.csv", TWO), ("drive times.csv", "A,B,30\n")]), &["not read", "collection_minutes.csv"]);
}

#[test]
fn a_doubtful_unit_is_never_passed_in_silence() {
    refused(read(LOCATED, "from,to,time\nA,B,1800\n", ""), &["does not look like minutes", "--time-unit s"]);
    refused(read(LOCATED, "from,to,time\nA,B,0.5\n", ""), &["does not look like minutes"]);
    warned(read(LOCATED, "from,to,minutes\nA,B,1800\n", ""), &["the unit may be wrong"]);
    warned(read(TWO, "from,to,time\nA,B,0.5\n", ""), &["states no unit"]);
    warned(read(TWO, "from,to,time\nA,B,600\n", ""), &["states no unit"]);
    warned(read(TWO, "from,to,time\nA,B,0:30\n", ""), &["hours and minutes"]);
    refused(read(TWO, "from,to,km\nA,B,30\n", ""), &["does not look like a time", "--collection-distances"]);
    refused(read(TWO, "from,to,time\nA,B,0:30\nB,A,30\n", ""), &["the same way"]);
    for text in ["30 m", "30 km", "5 min 1 h", "1 h -5 min"] {
        refused(read(TWO, &format!("from,to,time\nA,B,{text}\n"), ""), &["row 2", "is not a number"]);
    }
    refused(read(TWO, "from,to,minutes\nA,B,-3\n", ""), &["row 2", "negative"]);
    warned(flagged(&[("sites.csv", TWO)], "time-unit s"), &["time-unit has no effect"]);
}

#[test]
fn minutes_alone_serve_a_truck_that_is_paid_by_the_hour() {
    let instance = |flags: &str| {
        let loaded = quiet(read(TWO, "A,B,30\n", &format!("max-stations 0; {flags}")));
        loaded.ensure_distances().unwrap();
        Instance::new(&loaded.region, &loaded.scenario)
    };
    assert_eq!(instance("collection-hour-cost 48").unwrap().hauls(Leg::Collection).price(1, 0), 6.0);
    assert_says(instance("").unwrap_err().notices(), &["paid by the km", "collection-hour-cost"]);
    assert_says(instance("collection-hour-cost 48; carbon-price 9").unwrap_err().notices(), &["carbon-price needs km"]);
}
