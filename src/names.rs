//! The names by which options appear in text.

/// Gives an enum `ALL`, `name`, `Display` and `FromStr`. `$what` completes "`x` is not ...".
macro_rules! names {
    ($type:ty, $what:literal, $($variant:ident => $name:literal),+ $(,)?) => {
        impl $type {
            /// Every value.
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// The name used by the command line and by batch requests.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name),+
                }
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.name())
            }
        }

        impl std::str::FromStr for $type {
            type Err = $crate::Error;

            fn from_str(name: &str) -> $crate::Result<Self> {
                Self::ALL.iter().copied().find(|value| value.name() == name).ok_or_else(|| {
                    $crate::Error::invalid(format_args!("`{name}` is not {}; use one of {}", $what, [$($name),+].join(", ")))
                })
            }
        }
    };
}

pub(crate) use names;
