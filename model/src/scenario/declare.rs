//! The macro that turns one list of settings into [`Scenario`](super::Scenario), its defaults and its access by name.

/// Each line is `"name" field: Type = default`, and for a number `, in RANGE`.
macro_rules! settings {
    (
        $(#[$about:meta])*
        pub struct Scenario;
        $($(#[$doc:meta])* $name:literal $field:ident: $type:ty = $default:expr $(, in $range:expr)?;)*
    ) => {
        $(#[$about])*
        #[derive(Clone, Debug, PartialEq, serde::Deserialize)]
        #[serde(default, rename_all = "kebab-case")]
        #[non_exhaustive]
        pub struct Scenario {
            $($(#[$doc])* pub $field: $type,)*
            #[serde(skip, default = "Stated::all")]
            pub(crate) stated: Stated,
        }

        impl Default for Scenario {
            fn default() -> Self {
                Self { $($field: $default,)* stated: Stated::default() }
            }
        }

        impl serde::Serialize for Scenario {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                use serde::ser::SerializeStruct;
                let is_written = |name: &str| Self::SETTINGS[..ALWAYS_WRITTEN].contains(&name) || self.differs(name);
                let count = Self::SETTINGS.iter().filter(|name| is_written(name)).count();
                let mut fields = serializer.serialize_struct("Scenario", count)?;
                $(if is_written($name) {
                    fields.serialize_field($name, &self.$field)?;
                })*
                fields.end()
            }
        }

        impl Scenario {
            /// Every name that [`Self::set`] takes.
            pub(crate) const SETTINGS: &[&str] = &[$($name),*];

            /// `None` if there is no such setting. The error is a cure.
            fn give(&mut self, name: &str, text: &str) -> Option<Result<(), String>> {
                match name {
                    $($name => Some(self.$field.give(text)),)*
                    _ => None,
                }
            }

            /// Gives a setting its default again, by the name of its flag. A list is emptied.
            pub fn reset(&mut self, setting: &str) {
                match setting {
                    $($name => self.$field = $default,)*
                    _ => {}
                }
                self.stated.note(setting, false);
            }

            /// Whether a setting is not at its default, by the name of its flag.
            pub fn differs(&self, setting: &str) -> bool {
                match setting {
                    $($name => self.$field.ne(&{ let usual: $type = $default; usual }),)*
                    _ => false,
                }
            }

            /// Whether there is a setting with the name of this flag.
            pub fn has(setting: &str) -> bool {
                Self::SETTINGS.contains(&setting)
            }

            /// Whether a setting takes several values, by the name of its flag.
            pub fn is_list(setting: &str) -> bool {
                match setting {
                    $($name => <$type>::IS_LIST,)*
                    _ => false,
                }
            }

            /// Each number that is set, with its name and its range.
            fn numbers(&self) -> impl Iterator<Item = (&'static str, f64, Range)> {
                let numbers = [$($(self.$field.as_number().map(|number| ($name, number, $range)),)?)*];
                numbers.into_iter().flatten()
            }
        }
    };
}

pub(super) use settings;
