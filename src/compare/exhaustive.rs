//! Compares every sentence, one length after another.
//!
//! Sound as a proof when the wanted listings come to their end: all their sentences have then been
//! compared.

use std::cmp::Ordering;

use super::Operand;
use crate::grammar::TerminalId;
use crate::limits::{Halt, Meter};
use crate::sentence::generate::{Listing, Network, Shortfall, Walker};

/// What a method that can both prove and refute came to.
#[derive(Debug, PartialEq, Eq)]
pub enum Decision {
    Equal,
    /// A sentence that only one grammar has.
    Different(Operand, Vec<TerminalId>),
    /// The method does not apply, or has reached its limit on memory.
    Unknown,
}

#[derive(Debug)]
pub struct Exhaustive {
    listings: [Listing; 2],
    /// Whether a sentence of only this grammar counts as a difference.
    pub is_wanted: [bool; 2],
    /// No difference is shorter than this.
    pub agreed_below: usize,
    /// A length that is not worth listing.
    pub stop_at: usize,
}

impl Exhaustive {
    pub fn new(walkers: &[Walker; 2], meter: &mut Meter) -> Result<Self, Halt> {
        let mut listing = |walker: &Walker| {
            let letters = walker.grammar.terminal_count();
            Network::of(walker, meter).map(|network| Listing::whole(network, letters))
        };
        Ok(Self {
            listings: [listing(&walkers[0])?, listing(&walkers[1])?],
            is_wanted: [true; 2],
            agreed_below: 0,
            stop_at: usize::MAX,
        })
    }

    /// When stopped, it carries on at the next call.
    pub fn run(&mut self, meter: &mut Meter) -> Result<Decision, Halt> {
        while self.agreed_below < self.stop_at {
            let is_over =
                |listing: &Listing| listing.is_complete() && listing.length() == self.agreed_below;
            if Operand::BOTH.iter().all(|&it| !self.is_wanted[it] || is_over(&self.listings[it])) {
                return Ok(Decision::Equal);
            }
            for listing in &mut self.listings {
                if listing.length() == self.agreed_below {
                    match listing.next_length(meter) {
                        Ok(_) => {}
                        Err(Shortfall::Stopped) => return Err(Halt::Stopped),
                        Err(_) => {
                            self.stop_at = self.agreed_below;
                            return Ok(Decision::Unknown);
                        }
                    }
                }
            }
            let rows = self.listings.each_ref().map(Listing::last_row);
            let counts = rows.map(|row| row.len());
            let mut at = [0; 2];
            while at != counts {
                meter.spend(1)?;
                let order = match (at[0] < counts[0], at[1] < counts[1]) {
                    (true, true) => rows[0].key(at[0]).cmp(rows[1].key(at[1])),
                    (true, false) => Ordering::Less,
                    (false, _) => Ordering::Greater,
                };
                let operand = match order {
                    Ordering::Less => Operand::First,
                    Ordering::Greater => Operand::Second,
                    Ordering::Equal => {
                        at = at.map(|at| at + 1);
                        continue;
                    }
                };
                if self.is_wanted[operand] {
                    return Ok(Decision::Different(operand, rows[operand].sentence(at[operand])));
                }
                at[operand] += 1;
            }
            self.agreed_below += 1;
        }
        Ok(Decision::Unknown)
    }
}
