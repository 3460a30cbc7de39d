//! The subcommands.

mod batch;
mod curve;
mod implicitize;
mod intersect;
mod picture;
mod resultant;
mod rur;
mod show;
mod solve;
mod topology;

use crate::failure::CommandResult;
use crate::session::Session;

/// Each module has a `clap::Args` struct `Args`, whose doc comment is its help, and `run(Args, &Session)`.
macro_rules! commands {
    ($($name:ident => $module:ident,)*) => {
        #[derive(clap::Subcommand)]
        pub enum Command {
            $($name($module::Args),)*
        }

        impl Command {
            pub fn run(self, session: &Session) -> CommandResult {
                match self {
                    $(Self::$name(args) => $module::run(args, session),)*
                }
            }
        }
    };
}

commands! {
    Solve => solve,
    Rur => rur,
    Curve => curve,
    Topology => topology,
    Intersect => intersect,
    Implicitize => implicitize,
    Resultant => resultant,
    Show => show,
    Batch => batch,
}
