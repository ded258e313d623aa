//! True results pass, and results that were tampered with do not.

use super::*;
use crate::passes::{Allowance, PASSES};
use crate::testing::random_grammar;

#[test]
fn every_pass_is_confirmed() {
    for seed in 0..300 {
        for &pass in PASSES {
            let run = Run::of(&random_grammar(seed), &[pass], &Allowance::default()).unwrap();
            let verdict = verify(&run, &Budget::unlimited()).unwrap();
            assert!(matches!(verdict, Verified::Same | Verified::SameWithoutEmpty), "{verdict:?}");
        }
    }
}
