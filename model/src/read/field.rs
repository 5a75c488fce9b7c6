//! The columns that a table of sites or of facilities can have, and what else people call them.

use super::unit::{Measure, is_among};
use crate::Facility;

/// What a site can say of each kind of facility.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Term {
    Capacity,
    Cost,
    RunningCost,
    Fee,
    Co2,
    Room,
    Label,
}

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
    LinkedTo,
    MayClose,
    Existing(Facility),
    CanHost(Facility),
    /// As in `station_capacity`.
    Of(Facility, Term),
    Kind,
    Status,
    /// As in `capacity`: of whatever kind a row of facilities is.
    Own(Term),
    /// The unit of each row's capacity.
    Unit,
}

use Facility::{Centre, Incinerator, Station};
use Field::*;
use Term::*;

/// A field, its own name, and the headers that mean it: best first, and with their words run together.
pub(super) type Spelling = (Field, &'static str, &'static str);

/// The fields that only a table of sites has, or that it spells in its own way.
const SITES: &[Spelling] = &[
    (
        Name,
        "name",
        "name site town municipality city village settlement locality place commune nome nombre nom concelho municipio \
         comune gemeinde location",
    ),
    (Id, "id", "id siteid code objectid fid"),
    (
        Waste,
        "waste",
        "waste residualwaste mixedwaste municipalwaste solidwaste municipalsolidwaste msw annualwaste totalwaste \
         residuos dechets abfall rifiuti tonnage tonnes tons",
    ),
    (Recyclables, "recyclables", "recyclables recyclable recyclablewaste recycling recycled reciclaveis reciclables"),
    (
        Population,
        "population",
        "population pop inhabitants residents populacao poblacion habitantes einwohner abitanti popolazione habitants \
         inwoners",
    ),
    (LinkedTo, "linked_to", "linkedto linkedstation assignedto assignedstation"),
    (
        Existing(Station),
        "existing_station",
        "existingstation existingtransferstation hasstation stationexists existing",
    ),
    (Of(Incinerator, Fee), "incinerator_fee", "incineratorfee incineratorgatefee gatefee"),
];

/// The same for a table of facilities.
const FACILITIES: &[Spelling] = &[
    (
        Name,
        "name",
        "name facilityname sitename plantname landfillname stationname centrename centername installationname facility \
         plant site landfill installation nome nombre nom naam denominazione denominacion bezeichnung anlage impianto",
    ),
    (Id, "id", "id facilityid siteid plantid landfillid permitnumber permitno code objectid fid"),
    (Kind, "kind", "kind facilitykind facilitytype sitetype planttype typeoffacility type tipo tipologia anlagentyp"),
    (
        Status,
        "status",
        "status operationalstatus operatingstatus facilitystatus sitestatus estado stato statut existing",
    ),
    (
        Own(Capacity),
        "capacity",
        "capacity annualcapacity permittedcapacity permittedannualcapacity permittedthroughput treatmentcapacity \
         permittedtonnage permittedannualtonnage dailycapacity permitteddailycapacity \
         capacidad capacidade capacite capacita kapazitat capaciteit",
    ),
    (Unit, "unit", "unit units capacityunit capacityunits throughputunit throughputunits uom unitofmeasure"),
    (Own(Cost), "cost", "cost capitalcost capex buildingcost constructioncost"),
    (Own(RunningCost), "running_cost", "runningcost runningcosts operatingcost operatingcosts opex"),
    (Own(Fee), "fee", "fee gatefee tippingfee tipfee"),
    (Own(Co2), "co2", "co2 co2e"),
    (Own(Room), "room", "room remainingcapacity capacityremaining remainingvoid voidspace"),
    (Own(Label), "label", "label"),
    (Existing(Station), "existing_station", "existingstation existingtransferstation"),
    (Of(Incinerator, Fee), "incinerator_fee", "incineratorfee incineratorgatefee"),
];

/// The fields of both.
const SHARED: &[Spelling] = &[
    (Lat, "lat", "lat latitude latitud y ycoord pointy latitudine breitengrad"),
    (Lon, "lon", "lon longitude lng long longitud x xcoord pointx longitudine langengrad"),
    (
        Geometry,
        "geometry",
        "geometry wkt geom thegeom latlon latlng latlong lonlat lnglat longlat latitudelongitude longitudelatitude \
         coordinates coords coordenadas coordinate coordonnees koordinaten geopoint geopoint2d gps xy",
    ),
    (Existing(Centre), "existing_centre", "existingcentre existingcenter existingrecyclingcentre hascentre hascenter"),
    (Existing(Incinerator), "existing_incinerator", "existingincinerator hasincinerator incineratorexists"),
    (MayClose, "may_close", "mayclose canclose"),
    (CanHost(Station), "can_host_station", "canhoststation canhosttransferstation"),
    (CanHost(Centre), "can_host_centre", "canhostcentre canhostcenter canhostrecyclingcentre"),
    (CanHost(Incinerator), "can_host_incinerator", "canhostincinerator"),
    (Of(Station, Capacity), "station_capacity", "stationcapacity transferstationcapacity"),
    (Of(Centre, Capacity), "centre_capacity", "centrecapacity centercapacity recyclingcentrecapacity"),
    (Of(Incinerator, Capacity), "incinerator_capacity", "incineratorcapacity"),
    (Of(Station, Cost), "station_cost", "stationcost transferstationcost"),
    (Of(Centre, Cost), "centre_cost", "centrecost centercost recyclingcentrecost"),
    (Of(Incinerator, Cost), "incinerator_cost", "incineratorcost"),
    (Of(Station, RunningCost), "station_running_cost", "stationrunningcost stationoperatingcost"),
    (Of(Centre, RunningCost), "centre_running_cost", "centrerunningcost centerrunningcost centreoperatingcost"),
    (Of(Incinerator, RunningCost), "incinerator_running_cost", "incineratorrunningcost incineratoroperatingcost"),
    (Of(Station, Fee), "station_fee", "stationfee transferstationfee stationgatefee"),
    (Of(Centre, Fee), "centre_fee", "centrefee centerfee recyclingcentrefee centregatefee"),
    (Of(Station, Co2), "station_co2", "stationco2 stationco2e"),
    (Of(Centre, Co2), "centre_co2", "centreco2 centerco2 centreco2e"),
    (Of(Incinerator, Co2), "incinerator_co2", "incineratorco2 incineratorco2e"),
    (Of(Incinerator, Room), "incinerator_room", "incineratorroom"),
    (Of(Station, Label), "station_label", "stationlabel"),
    (Of(Centre, Label), "centre_label", "centrelabel centerlabel"),
    (Of(Incinerator, Label), "incinerator_label", "incineratorlabel"),
];

/// What the rows of a table are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Subject {
    #[default]
    Sites,
    Facilities,
}

impl Subject {
    pub fn spellings(self) -> impl Iterator<Item = &'static Spelling> {
        if self == Self::Sites { SITES } else { FACILITIES }.iter().chain(SHARED)
    }

    pub fn fields(self) -> impl Iterator<Item = Field> {
        self.spellings().map(|spelling| spelling.0)
    }

    pub fn synonyms(self, field: Field) -> &'static str {
        self.spellings().find(|spelling| spelling.0 == field).map_or("", |spelling| spelling.2)
    }

    /// The field that a user means by a word, such as `existing-station` or `latitude`.
    pub fn field_called(self, word: &str) -> Option<Field> {
        let word = word.to_lowercase().replace(['_', '-', ' '], "");
        self.spellings().find(|spelling| is_among(&word, spelling.2)).map(|spelling| spelling.0)
    }

    /// The flag that selects its rows.
    pub fn where_flag(self) -> &'static str {
        if self == Self::Sites { "where" } else { "facilities-where" }
    }

    /// The flag that names its columns.
    pub fn column_flag(self) -> &'static str {
        if self == Self::Sites { "column" } else { "facilities-column" }
    }
}

impl Field {
    pub fn name(self) -> &'static str {
        let mut spellings = SITES.iter().chain(FACILITIES).chain(SHARED);
        spellings.find(|spelling| spelling.0 == self).map_or("", |spelling| spelling.1)
    }

    /// The key that names its column, in a section of `scenario.toml`. There `kind`, `status` and `unit` give a value.
    pub fn key(self) -> String {
        self.name().replace('_', "-") + if matches!(self, Kind | Status | Unit) { "-column" } else { "" }
    }

    /// The headers that also mean it once a coordinate system is given.
    pub fn projected_synonyms(self, has_crs: bool) -> &'static str {
        match self {
            Lat if has_crs => "northing north norte nord utmy yutm coordy hochwert",
            Lon if has_crs => "easting east este est utmx xutm coordx rechtswert",
            _ => "",
        }
    }

    pub fn is_location(self) -> bool {
        matches!(self, Lat | Lon | Geometry)
    }

    pub fn term(self) -> Option<Term> {
        if let Of(_, term) | Own(term) = self { Some(term) } else { None }
    }

    /// Whether its numbers may be negative, as they may where a tonne earns money or saves CO2.
    pub fn is_signed(self) -> bool {
        matches!(self, Of(Incinerator, Fee | Co2) | Own(Fee | Co2))
    }

    pub fn measure(self) -> Measure {
        match (self, self.term()) {
            (Waste | Recyclables, _) | (_, Some(Capacity)) => Measure::Tonnes,
            (Population, _) => Measure::People,
            (_, Some(Cost | RunningCost)) => Measure::Money,
            (_, Some(Fee)) => Measure::Fee,
            (_, Some(Co2)) => Measure::Carbon,
            (_, Some(Room)) => Measure::Stock,
            _ => Measure::Other,
        }
    }
}
