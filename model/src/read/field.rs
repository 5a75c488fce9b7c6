//! The columns that a table of sites can have, and what else people call them.

use super::unit::{Measure, is_among};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Field {
    Name,
    Id,
    Waste,
    Recyclables,
    Population,
    Lat,
    Lon,
    Geometry,
    ExistingStation,
    LinkedTo,
    CanHostStation,
    CanHostCentre,
    CanHostIncinerator,
    StationCapacity,
    CentreCapacity,
    StationCost,
    CentreCost,
    IncineratorCost,
    ExistingIncinerator,
    IncineratorLabel,
    IncineratorCapacity,
    StationFee,
    CentreFee,
    IncineratorFee,
}

use Field::*;

impl Field {
    #[rustfmt::skip]
    pub const ALL: [Self; 24] = [
        Name, Id, Waste, Recyclables, Population, Lat, Lon, Geometry, ExistingStation, LinkedTo,
        CanHostStation, CanHostCentre, CanHostIncinerator,
        StationCapacity, CentreCapacity, StationCost, CentreCost, IncineratorCost,
        ExistingIncinerator, IncineratorLabel, IncineratorCapacity, StationFee, CentreFee, IncineratorFee,
    ];

    /// Its own name, and the headers that mean it: best first, and with their words run together.
    fn spellings(self) -> (&'static str, &'static str) {
        match self {
            Name => (
                "name",
                "name site town municipality city village settlement locality place commune nome nombre nom \
                 concelho municipio comune gemeinde location",
            ),
            Id => ("id", "id siteid code objectid fid"),
            Waste => (
                "waste",
                "waste residualwaste mixedwaste municipalwaste solidwaste municipalsolidwaste msw annualwaste \
                 totalwaste residuos dechets abfall rifiuti tonnage tonnes tons",
            ),
            Recyclables => {
                ("recyclables", "recyclables recyclable recyclablewaste recycling recycled reciclaveis reciclables")
            }
            Population => (
                "population",
                "population pop inhabitants residents populacao poblacion habitantes einwohner abitanti \
                 popolazione habitants inwoners",
            ),
            Lat => ("lat", "lat latitude latitud y ycoord pointy latitudine breitengrad"),
            Lon => ("lon", "lon longitude lng long longitud x xcoord pointx longitudine langengrad"),
            Geometry => (
                "geometry",
                "geometry wkt geom thegeom latlon latlng latlong lonlat lnglat longlat latitudelongitude \
                 longitudelatitude coordinates coords coordenadas coordinate coordonnees koordinaten geopoint \
                 geopoint2d gps xy",
            ),
            ExistingStation => {
                ("existing_station", "existingstation existingtransferstation hasstation stationexists existing")
            }
            LinkedTo => ("linked_to", "linkedto linkedstation assignedto assignedstation"),
            CanHostStation => ("can_host_station", "canhoststation canhosttransferstation"),
            CanHostCentre => ("can_host_centre", "canhostcentre canhostcenter canhostrecyclingcentre"),
            CanHostIncinerator => ("can_host_incinerator", "canhostincinerator"),
            StationCapacity => ("station_capacity", "stationcapacity transferstationcapacity"),
            CentreCapacity => ("centre_capacity", "centrecapacity centercapacity recyclingcentrecapacity"),
            StationCost => ("station_cost", "stationcost transferstationcost"),
            CentreCost => ("centre_cost", "centrecost centercost recyclingcentrecost"),
            IncineratorCost => ("incinerator_cost", "incineratorcost"),
            ExistingIncinerator => ("existing_incinerator", "existingincinerator hasincinerator incineratorexists"),
            IncineratorLabel => ("incinerator_label", "incineratorlabel"),
            IncineratorCapacity => ("incinerator_capacity", "incineratorcapacity"),
            StationFee => ("station_fee", "stationfee transferstationfee stationgatefee"),
            CentreFee => ("centre_fee", "centrefee centerfee recyclingcentrefee centregatefee"),
            IncineratorFee => ("incinerator_fee", "incineratorfee incineratorgatefee gatefee"),
        }
    }

    pub fn name(self) -> &'static str {
        self.spellings().0
    }

    pub fn synonyms(self) -> &'static str {
        self.spellings().1
    }

    /// The headers that also mean it once a coordinate system is given.
    pub fn projected_synonyms(self, has_crs: bool) -> &'static str {
        match self {
            Lat if has_crs => "northing north norte nord utmy yutm coordy hochwert",
            Lon if has_crs => "easting east este est utmx xutm coordx rechtswert",
            _ => "",
        }
    }

    /// The field that a user means by a word, such as `existing-station` or `latitude`.
    pub fn called(word: &str) -> Option<Self> {
        let word = word.to_lowercase().replace(['_', '-', ' '], "");
        Self::ALL.into_iter().find(|field| is_among(&word, field.synonyms()))
    }

    pub fn is_location(self) -> bool {
        matches!(self, Lat | Lon | Geometry)
    }

    pub fn measure(self) -> Measure {
        match self {
            Waste | Recyclables | StationCapacity | CentreCapacity | IncineratorCapacity => Measure::Tonnes,
            StationCost | CentreCost | IncineratorCost => Measure::Money,
            StationFee | CentreFee | IncineratorFee => Measure::Fee,
            Population => Measure::People,
            _ => Measure::Other,
        }
    }
}
