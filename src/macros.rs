//! Impls that several public types share.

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

/// Given `-`, `+` and `*` on references to a type, implements them for owned operands too.
macro_rules! owned_operands {
    ($type:ty) => {
        impl std::ops::Neg for $type {
            type Output = Self;
            fn neg(self) -> Self {
                -&self
            }
        }
        $crate::macros::owned_operands!($type, Add add, Sub sub, Mul mul);
    };
    ($type:ty, $($operator:ident $method:ident),*) => {$(
        impl std::ops::$operator for $type {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                std::ops::$operator::$method(&self, &other)
            }
        }
        impl std::ops::$operator<&$type> for $type {
            type Output = Self;
            fn $method(self, other: &Self) -> Self {
                std::ops::$operator::$method(&self, other)
            }
        }
        impl std::ops::$operator<$type> for &$type {
            type Output = $type;
            fn $method(self, other: $type) -> $type {
                std::ops::$operator::$method(self, &other)
            }
        }
    )*};
}

pub(crate) use {names, owned_operands};
