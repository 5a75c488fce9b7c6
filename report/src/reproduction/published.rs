//! The results in Tables 1 to 5 of Ercole and Reyes Salazar (2021), as printed, and the slips in them.

/// One of the report's tables.
pub(super) struct PrintedTable {
    pub(super) number: u8,
    pub(super) subject: &'static str,
    pub(super) rows: &'static [PrintedRow],
}

/// What the report says of one scenario.
pub(super) struct PrintedRow {
    /// The name in `wasteloc_model::read::report_scenarios`.
    pub(super) scenario: &'static str,
    /// `None` where the report says that there is no plan.
    pub(super) plan: Option<PrintedPlan>,
    /// With Xpress 8.7 on a Core i7. The report gives all its times as approximate.
    pub(super) seconds: Option<f64>,
}

pub(super) struct PrintedPlan {
    pub(super) incinerator: &'static str,
    pub(super) new_stations: &'static [&'static str],
    /// Tables 1 to 3 do not list these.
    pub(super) existing_stations: Option<&'static [&'static str]>,
    pub(super) centres: &'static [&'static str],
    /// Thousands of euros a year, to one decimal.
    pub(super) transport: f64,
    /// Where the printed centres are wrong.
    pub(super) misprint: Option<Misprint>,
}

pub(super) struct Misprint {
    pub(super) centres: &'static [&'static str],
    pub(super) explanation: &'static str,
}

/// Names as the report misspells them, and as its authors' data has them.
pub(super) const SLIPS: [(&str, &str); 2] =
    [("Oliveira de Azeimeis", "Oliveira de Azemeis"), ("Alvaizere", "Alvaiazere")];

#[rustfmt::skip]
pub(super) const TABLES: [PrintedTable; 5] = [
    PrintedTable { number: 1, subject: "the original model", rows: &[
        PrintedRow { scenario: "original", plan: Some(ORIGINAL), seconds: Some(1.9) },
    ] },
    PrintedTable { number: 2, subject: "the modified model", rows: &[
        PrintedRow { scenario: "modified-30", plan: Some(MODIFIED_30), seconds: Some(2.6) },
        PrintedRow { scenario: "modified-25", plan: Some(ORIGINAL), seconds: Some(2.6) },
    ] },
    PrintedTable { number: 3, subject: "the extended model", rows: &[
        PrintedRow { scenario: "extended-30", plan: Some(EXTENDED), seconds: Some(240.0) },
    ] },
    PrintedTable { number: 4, subject: "the extended model under other collection limits", rows: &[
        PrintedRow { scenario: "extended-25", plan: Some(EXTENDED_25), seconds: None },
        PrintedRow { scenario: "extended-30", plan: Some(EXTENDED_30), seconds: None },
        PrintedRow { scenario: "extended-35", plan: Some(EXTENDED_35), seconds: None },
    ] },
    PrintedTable { number: 5, subject: "one facility to a site", rows: &[
        PrintedRow { scenario: "exclusive-30", plan: None, seconds: None },
        PrintedRow { scenario: "exclusive-35", plan: Some(EXCLUSIVE_35), seconds: Some(120.0) },
    ] },
];

const ORIGINAL: PrintedPlan = PrintedPlan {
    incinerator: "Agueda",
    new_stations: &["Ilhavo", "Coimbra", "Montemor-o-Velho"],
    existing_stations: None,
    centres: &[],
    transport: 1327.4,
    misprint: None,
};

const MODIFIED_30: PrintedPlan =
    PrintedPlan { new_stations: &["Aveiro", "Coimbra", "Figueira da Foz"], transport: 1260.2, ..ORIGINAL };

#[rustfmt::skip]
const EXTENDED: PrintedPlan = PrintedPlan {
    incinerator: "Mealhada",
    centres: &[
        "Arouca", "Aveiro", "Oliveira de Azeimeis", "Ovar", "Arganil", "Coimbra", "Figueira da Foz",
        "Pampilhosa da Serra", "Figueiro dos Vinhos",
    ],
    transport: 1693.5,
    ..MODIFIED_30
};

#[rustfmt::skip]
const EXTENDED_30: PrintedPlan = PrintedPlan {
    existing_stations: Some(&[
        "Ansiao", "Estarreja", "Gois", "Oliveira de Azemeis", "Pampilhosa da Serra", "Sever do Vouga",
    ]),
    centres: &[
        "Arganil", "Arouca", "Aveiro", "Coimbra", "Figueira da Foz", "Figueiro dos Vinhos", "Ovar",
        "Oliveira de Azemeis", "Pampilhosa da Serra",
    ],
    ..EXTENDED
};

#[rustfmt::skip]
const EXTENDED_25: PrintedPlan = PrintedPlan {
    new_stations: ORIGINAL.new_stations,
    centres: &[
        "Aveiro", "Cantanhede", "Condeixa-a-Nova", "Figueira da Foz", "Figueiro dos Vinhos", "Gois", "Ovar",
        "Pampilhosa da Serra", "Vale de Cambra",
    ],
    transport: 1757.9,
    ..EXTENDED_30
};

#[rustfmt::skip]
const EXTENDED_35: PrintedPlan = PrintedPlan {
    centres: EXTENDED_25.centres,
    transport: 1695.9,
    misprint: Some(Misprint {
        centres: &[
            "Arganil", "Arouca", "Aveiro", "Coimbra", "Figueira da Foz", "Pedrogao Grande", "Ovar",
            "Oliveira de Azemeis", "Pampilhosa da Serra",
        ],
        explanation: "Table 4 has a misprint: its 35 km row repeats the recycling centres of its 25 km row. The plan \
            that costs 1695.9 is the 30 km plan with Pedrogao Grande in place of Figueiro dos Vinhos, and ours is \
            compared with that.",
    }),
    ..EXTENDED_30
};

#[rustfmt::skip]
const EXCLUSIVE_35: PrintedPlan = PrintedPlan {
    centres: &[
        "Alvaizere", "Arganil", "Arouca", "Condeixa-a-Nova", "Ilhavo", "Montemor-o-Velho", "Ovar",
        "Pedrogao Grande", "Vale de Cambra",
    ],
    transport: 1738.9,
    ..EXTENDED_30
};
