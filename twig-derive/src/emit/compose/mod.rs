//! Inlining one template into another: inheritance, includes and macros.

mod blocks;
mod choice;
mod include;
mod inherit;
mod macros;
mod names;
mod parameters;
mod placing;
mod recursion;
mod sharing;
mod signature;
mod unprinted;

pub use self::blocks::*;
use self::choice::*;
pub use self::include::*;
pub use self::inherit::*;
pub use self::macros::*;
pub use self::names::*;
use self::parameters::*;
pub use self::placing::*;
pub use self::recursion::*;
pub use self::sharing::*;
use self::signature::*;
pub use self::unprinted::*;
