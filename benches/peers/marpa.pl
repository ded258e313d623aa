#!/usr/bin/perl
# Times Marpa's recogniser, through its thin interface (Debian: libmarpa-r2-perl).
#
#     marpa.pl GRAMMAR.json SENTENCES
#
# The grammar is in gramlab's JSON form, without character sets. Each line of SENTENCES has
# terminals with spaces between them, or is "ε". Reading the files and looking the words up
# are not timed. Prints {"prepare_seconds", "recognise_seconds", "verdicts"}.
use strict;
use warnings;
use utf8;
use JSON::PP;
use Marpa::R2;
use Time::HiRes qw(time);

@ARGV == 2 or die "usage: marpa.pl GRAMMAR.json SENTENCES\n";

sub slurp {
    my ($path) = @_;
    open my $file, '<:encoding(UTF-8)', $path or die "$path: $!\n";
    local $/;
    return scalar <$file>;
}

my $source = JSON::PP->new->decode(slurp($ARGV[0]));
my @lines  = grep { /\S/ } split /\n/, slurp($ARGV[1]);

my $began   = time;
my $grammar = Marpa::R2::Thin::G->new({ if => 1 });
$grammar->force_valued;
my (%terminals, %nonterminals);

sub symbol {
    my ($symbol) = @_;
    return $terminals{ $symbol->{t} }    //= $grammar->symbol_new if exists $symbol->{t};
    return $nonterminals{ $symbol->{n} } //= $grammar->symbol_new if exists $symbol->{n};
    die "character sets are not supported\n";
}

for my $rule (@{ $source->{rules} }) {
    $grammar->rule_new(symbol({ n => $rule->{lhs} }), [ map { symbol($_) } @{ $rule->{rhs} } ]);
}

# A sentence is accepted when an end marker may follow it, which spares Marpa building a forest.
my ($top, $end) = ($grammar->symbol_new, $grammar->symbol_new);
$grammar->rule_new($top, [ symbol({ n => $source->{start} }), $end ]);
$grammar->start_symbol_set($top);
# A cycle is reported as a failure, though the grammar can be used.
$grammar->throw_set(0);
$grammar->precompute;
$grammar->is_precomputed or die 'Marpa refuses the grammar: ', scalar $grammar->error, "\n";
my $prepare_seconds = time - $began;

sub recognises {
    my ($tokens) = @_;
    my $recogniser = Marpa::R2::Thin::R->new($grammar);
    $recogniser->ruby_slippers_set(1);
    $recogniser->start_input;
    for my $token (@$tokens) {
        return 0 if !defined $token || $recogniser->alternative($token, 1, 1);
        $recogniser->earleme_complete;
    }
    return !$recogniser->alternative($end, 1, 1);
}

my @sentences = map { $_ eq 'ε' ? [] : [ @terminals{ split ' ' } ] } @lines;
$began = time;
my @verdicts = map { recognises($_) ? JSON::PP::true : JSON::PP::false } @sentences;
my $recognise_seconds = time - $began;

print JSON::PP->new->canonical->encode({
    prepare_seconds   => $prepare_seconds,
    recognise_seconds => $recognise_seconds,
    verdicts          => \@verdicts,
}), "\n";
