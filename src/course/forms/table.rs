//! The table of forms, and what each demands of the rules.

use super::{Demand, Form, Test, complaints};
use crate::analysis::parsers::Class;
use crate::grammar::Symbol;
use crate::passes;
use crate::passes::properties::{self, is_lone_empty_start, offending_rules};

#[rustfmt::skip]
pub const FORMS: &[Form] = &[
    Form::new("no-empty", "free of empty rules", Test::Rules(&[NO_EMPTY]))
        .labelled(properties::NO_EMPTY.label)
        .reached_by(&[passes::EMPTY_TEXTBOOK],
            "Copy each rule with every choice of its nullable symbols left out. Then drop the \
            empty rules. If ε is in the language, it comes from a start symbol that is on no \
            right side."),
    Form::new("no-unit", "free of unit rules", Test::Rules(&[NO_UNIT]))
        .labelled(properties::NO_UNIT.label)
        .reached_by(&[passes::UNIT],
            "Where A derives B by unit rules, give A each right side of B that is not a lone \
            nonterminal. Then drop the unit rules."),
    Form::new("no-useless", "free of useless symbols", Test::Rules(&[NO_USELESS, NO_INACCESSIBLE]))
        .labelled("nothing useless")
        .reached_by(&[passes::USELESS, passes::INACCESSIBLE],
            "First drop each rule with a symbol that derives no sentence. Then drop the rules \
            that the start symbol no longer leads to."),
    Form::new("fresh-start", "free of the start symbol on right sides", Test::Rules(&[FRESH_START]))
        .labelled(properties::FRESH_START.label)
        .reached_by(&[passes::EMPTY],
            "Put a new start symbol on the first line, with a rule that leads to the old one."),
    Form::new("simplified", "simplified", Test::Rules(SIMPLIFIED))
        .reached_by(passes::SIMPLIFY,
            "Remove empty rules, then unit rules, then what derives no sentence, and last \
            what the start symbol does not lead to."),
    Form::new("cnf", "in Chomsky normal form", Test::Rules(&[CHOMSKY]))
        .labelled(properties::CHOMSKY.label)
        .reached_by(&[passes::CNF_HOPCROFT],
            "With no empty or unit rules left, give each terminal a nonterminal of its own, \
            and split A -> X Y Z into A -> X N and N -> Y Z."),
    Form::new("gnf", "in Greibach normal form", Test::Rules(&[GREIBACH]))
        .labelled(properties::GREIBACH.label)
        .reached_by(&[passes::GNF],
            "With no left recursion left, put the right sides of a first nonterminal in its \
            place. Give each later terminal a nonterminal of its own."),
    Form::new("no-left-recursion", "free of left recursion", Test::Rules(&[NO_LEFT_RECURSION]))
        .labelled(properties::NO_LEFT_RECURSION.label)
        .reached_by(&[passes::LEFT_RECURSION],
            "Turn A -> A x | y into A -> y N and N -> x N | ε, or spell N out without ε. If \
            the recursion goes through B, first put B's right sides in its place."),
    Form::new("left-factored", "left-factored", Test::Rules(&[LEFT_FACTORED]))
        .reached_by(&[passes::LEFT_FACTOR],
            "Turn A -> x y | x z into A -> x N and N -> y | z."),
    Form::new("right-linear", "right-linear", Test::Rules(&[RIGHT_LINEAR]))
        .reached_by(&[],
            "Think of a machine that reads from the left: a nonterminal for each thing that \
            it must remember."),
    Form::new("unambiguous", "unambiguous", Test::Unambiguous)
        .reached_by(&[],
            "Settle how each operator groups: give it a nonterminal of its own, which is \
            recursive on one side only."),
    Form::new("ll1", "LL(1)", Test::Parser(Class::Ll1))
        .reached_by(&[passes::LEFT_RECURSION, passes::LEFT_FACTOR],
            "Remove left recursion, and factor out common beginnings, until the next terminal \
            settles each choice of rule."),
    Form::new("slr1", "SLR(1)", Test::Parser(Class::Slr1)),
    Form::new("lalr1", "LALR(1)", Test::Parser(Class::Lalr1)),
    Form::new("lr1", "LR(1)", Test::Parser(Class::Lr1)),
];

/// Stricter than the checklist's line, which has "start on no RHS" beside it: an empty rule of a
/// start symbol that other rules use is as much in the way as any other.
const NO_EMPTY: Demand = Demand {
    offenders: |grammar| {
        offending_rules(grammar, |rule| rule.rhs.is_empty() && !is_lone_empty_start(grammar, rule))
    },
    complaint: complaints::empty,
};
const NO_UNIT: Demand = Demand::of(properties::NO_UNIT, complaints::unit);
const NO_USELESS: Demand = Demand::of(properties::NO_USELESS, complaints::useless);
const NO_INACCESSIBLE: Demand = Demand::of(properties::NO_INACCESSIBLE, complaints::inaccessible);
const FRESH_START: Demand = Demand::of(properties::FRESH_START, complaints::start_used);
const CHOMSKY: Demand = Demand::of(properties::CHOMSKY, complaints::chomsky);
const GREIBACH: Demand = Demand::of(properties::GREIBACH, complaints::greibach);
const NO_LEFT_RECURSION: Demand =
    Demand::of(properties::NO_LEFT_RECURSION, complaints::left_recursive);
const LEFT_FACTORED: Demand = Demand::of(properties::LEFT_FACTORED, complaints::begins_alike);
const RIGHT_LINEAR: Demand = Demand {
    offenders: |grammar| {
        let is_nonterminal = |symbol: &Symbol| !symbol.is_terminal();
        offending_rules(grammar, |rule| rule.rhs.iter().rev().skip(1).any(is_nonterminal))
    },
    complaint: complaints::not_right_linear,
};
const SIMPLIFIED: &[Demand] = &[NO_EMPTY, NO_UNIT, NO_USELESS, NO_INACCESSIBLE, FRESH_START];
