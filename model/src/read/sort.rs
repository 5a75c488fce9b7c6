//! The usual words for a facility's kind and for its status.
//!
//! A phrase counts only if all of it is known, so that neither an inert landfill nor a pumping station is taken for
//! what it is not.

use super::header::Header;
use super::unit::is_among;
use crate::Facility;

/// Words that change no kind, as in `municipal solid waste landfill`.
const PLAIN: &str = "municipal solid waste msw sanitary household domestic residual nonhazardous non regional facility \
    facilities site sites plant plants large medium small volume de di da do des d la fur rsu residuos rifiuti dechets";

/// Each kind, what to call it if not by its own name, and the phrases for it with their other words run together.
const KINDS: &[(Facility, Option<&str>, &str)] = &[
    (
        Facility::Station,
        None,
        "station transfer transferstation wts ts bulking bulkingstation transferloading estaciontransferencia \
         estacaotransferencia plantatransferencia stationtransfert quaitransfert centretransfert stazionetrasferenza \
         stazionetrasferimento umladestation umschlagstation overslagstation",
    ),
    (
        Facility::Centre,
        None,
        "centre center recycling recyclingcentre recyclingcenter hwrc hrc civicamenity dropoff dropoffcentre \
         dropoffcenter conveniencecenter conveniencecentre mrf materialsrecovery materialrecovery ecocentro \
         puntolimpio decheterie dechetterie centroraccolta isolaecologica wertstoffhof recyclinghof milieustraat pszok",
    ),
    (
        Facility::Incinerator,
        None,
        "incinerator incineration toenergy energyfrom energyrecovery wte efw erf combustor combustion incineradora \
         incinerateur incinerazione inceneritore termovalorizzatore uiom uve mva mullverbrennungsanlage",
    ),
    (
        Facility::Incinerator,
        Some("landfill"),
        "landfill lf slf mswlf aterro aterrosanitario vertedero rellenosanitario discarica decharge isdnd deponie \
         stortplaats skladowisko",
    ),
    (Facility::Incinerator, Some("treatment plant"), "mbt tmb mechanicalbiologicaltreatment"),
];

/// A kind of facility, as a table calls it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Kind {
    pub facility: Facility,
    pub label: Option<&'static str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Status {
    Existing,
    /// In use, which leaves it to the settings whether it must stay so.
    Open,
    MayClose,
    Candidate,
    Closed,
}

const STATUSES: &[(Status, &str)] = &[
    (Status::Existing, "existing exists keep muststay"),
    (
        Status::Open,
        "open active operating operational operative inoperation inuse inservice current yes true existente activo ativo \
         operativo attivo inesercizio ouvert enservice enactivite inbetrieb bestand",
    ),
    (Status::MayClose, "mayclose canclose closable optional underreview"),
    (
        Status::Candidate,
        "candidate proposed planned potential possible new option plot candidato proposto propuesto previsto projet \
         geplant",
    ),
    (
        Status::Closed,
        "closed inactive shut shutdown decommissioned ceased former notoperating nonoperational notoperational \
         postclosure cerrado clausurado encerrado chiuso dismesso ferme stillgelegt geschlossen gesloten",
    ),
];

/// What a column of a table of facilities sorts its rows by.
pub(super) trait Sort: Copy {
    /// The flag that gives it.
    const FLAG: &str;
    /// What that flag takes.
    const CHOICES: &str;

    /// The one that a phrase means.
    fn called(phrase: &str) -> Option<Self>;
}

impl Sort for Kind {
    const FLAG: &str = "facilities-kind";
    const CHOICES: &str = "station, centre, incinerator or landfill";

    fn called(phrase: &str) -> Option<Self> {
        let phrase = Header::new(phrase);
        // "Hazardous" alone is not plain.
        let letters = phrase.letters_but(PLAIN).replace("hazardous", if phrase.mentions("non") { "" } else { "?" });
        let spellings = [&letters[..], letters.strip_suffix('s').unwrap_or(&letters)];
        let &(facility, label, _) = KINDS.iter().find(|kind| spellings.iter().any(|it| is_among(it, kind.2)))?;
        Some(Self { facility, label })
    }
}

impl Sort for Status {
    const FLAG: &str = "facilities-status";
    const CHOICES: &str = "existing, may-close, candidate or closed";

    fn called(phrase: &str) -> Option<Self> {
        let letters = Header::new(phrase).letters_but("site facility");
        STATUSES.iter().find(|status| is_among(&letters, status.1)).map(|status| status.0)
    }
}

/// A value of [`Sort::FLAG`]: the text in the table that it is for, if any, and the word for what that means.
pub(super) fn parts(setting: &str) -> (Option<&str>, &str) {
    setting.rsplit_once('=').map_or((None, setting), |(text, word)| (Some(text.trim()), word))
}
