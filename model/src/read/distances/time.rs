//! Settling the unit of a table of times, and testing it against the speed that it implies.

use super::layout::Layout;
use super::unit::says_distance;
use crate::read::header::is_time;
use crate::read::notes::{Notes, quoted};
use crate::read::number::median;
use crate::read::sheet::Sheet;
use crate::read::unit::{Measure, Scale, Stated, is_among, words};
use crate::{Notice, Site, Truck};

/// The km/h, as the crow flies, between which a truck's typical haul lies. Minutes taken for hours or seconds do not.
const USUAL_SPEEDS: std::ops::RangeInclusive<f64> = 3.0..=150.0;

/// A typical haul of fewer minutes may well be in hours, and one of more in seconds.
const USUAL_MINUTES: std::ops::RangeInclusive<f64> = 3.0..=200.0;

/// No region's typical haul takes this many minutes.
const LONGEST_TYPICAL: f64 = 1000.0;

const CURE: &str = "Give --time-unit min, --time-unit s or --time-unit h";

/// How the figures of a table are written.
#[derive(Clone, Copy, Default)]
pub(super) struct Writing {
    /// Some are plain numbers, other than 0.
    pub numbers: bool,
    /// Some are like `1:05`.
    pub short_clocks: bool,
    /// Some are like `1:05:30` or `65 min`.
    pub full_clocks: bool,
}

/// The unit: by `setting`, or else by the header, or else by the file's name, or else minutes. `sample` holds some of the
/// table's times, as origin, destination and figure.
pub(super) fn settle(
    sheet: &Sheet,
    layout: &Layout,
    truck: Truck,
    (setting, writing): (Option<Scale>, Writing),
    sample: &[(usize, usize, f64)],
    sites: &[Site],
    notes: &mut Notes,
) -> Result<Scale, Notice> {
    let notice = |message: String, cure: &str| Notice::new(message, cure).in_file(&sheet.label);
    let (title, header) = layout.titles(sheet);
    let known = if writing.short_clocks || writing.full_clocks {
        let (scale, doubt) = of_clocks(&header, setting, writing).map_err(|it| it.in_file(&sheet.label))?;
        if let Some(doubt) = doubt {
            notes.warn(doubt.in_file(&sheet.label));
        }
        Some(scale)
    } else if setting.is_some() {
        setting
    } else {
        let is_length = |text: &str| {
            let text = text.to_lowercase().replace("cost", "");
            !is_time(&text) && (says_distance(&text) || Measure::Km.stated_in(&text) != Stated::Nothing)
        };
        let stated = Measure::Minutes.stated_in(&header);
        if is_length(&header) || is_length(&sheet.name) && !is_time(&header) && stated == Stated::Nothing {
            let message =
                format!("{} does not look like a time", quoted(if is_length(&header) { title } else { &sheet.name }));
            let cure = format!(
                "If these are distances, give the file with --{truck}-distances; if they are times, give their unit, as in \
                --time-unit min"
            );
            return Err(notice(message, &cure).at_row(layout.row.max(1)));
        } else if stated == Stated::Unclear {
            return Err(notice(format!("{} names more than one unit", quoted(title)), CURE).at_row(layout.row.max(1)));
        }
        stated.scale().or(Measure::Minutes.stated_in(&sheet.name).scale())
    };
    let scale = known.unwrap_or(Scale::ONE);

    let speed = |&(from, to, time): &(usize, usize, f64)| {
        let straight = sites[from].location?.km_to(sites[to].location?);
        (straight > 0.0).then(|| 60.0 * straight / scale.apply(time))
    };
    let typical = median(sample.iter().map(|road| scale.apply(road.2)).collect()).unwrap_or(0.0);
    let doubt = match median(sample.iter().filter_map(speed).collect()) {
        Some(speed) if USUAL_SPEEDS.contains(&speed) => return Ok(scale),
        Some(speed) => {
            format!("a typical haul takes {typical:.1} minutes, which is {speed:.1} km/h in a straight line")
        }
        None if typical > LONGEST_TYPICAL => format!("a typical haul takes {typical:.0} minutes"),
        None if known.is_some() || USUAL_MINUTES.contains(&typical) => return Ok(scale),
        None => {
            notes.warn(notice("the table states no unit, and was read as minutes".into(), CURE));
            return Ok(scale);
        }
    };
    if known.is_none() {
        return Err(notice(format!("the table states no unit, and does not look like minutes: {doubt}"), CURE));
    }
    notes.warn(notice(format!("{doubt}, so the unit may be wrong"), CURE));
    Ok(scale)
}

/// The scale of times that were read as sixtieths of their first part, and any doubt about it.
fn of_clocks(header: &str, setting: Option<Scale>, writing: Writing) -> Result<(Scale, Option<Notice>), Notice> {
    if writing.numbers {
        return Err(Notice::new(
            "some times are plain numbers, and some are like 1:05 or 65 min",
            "Write all of them the same way",
        ));
    }
    let has = |list| words(header).iter().any(|word| is_among(word, list));
    let starts_with_minutes = setting.map_or(has("ss") && !has("h hh"), |unit| unit == Scale::ONE);
    if writing.full_clocks || !starts_with_minutes {
        let is_sure = writing.full_clocks || setting.is_some() || has("h hh");
        let doubt = Notice::new(
            "a time such as 1:05 was read as hours and minutes",
            "For minutes and seconds, give --time-unit min",
        );
        return Ok((Scale::ONE, (!is_sure).then_some(doubt)));
    }
    Ok((Scale::SIXTIETH, None))
}
