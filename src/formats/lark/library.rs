//! The terminals that Lark ships, for `%import common.NUMBER` and its like.

const COMMON: &str = r#"
DIGIT: /[0-9]/
HEXDIGIT: /[0-9a-fA-F]/
INT: /[0-9]+/
SIGNED_INT: /[+-]?/ INT
DECIMAL: /(?:[0-9]+\.[0-9]*|\.[0-9]+)/
_EXP: /[eE][+-]?[0-9]+/
FLOAT: /(?:[0-9]+[eE][+-]?[0-9]+|(?:[0-9]+\.[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)/
SIGNED_FLOAT: /[+-]?/ FLOAT
NUMBER: /(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?/
SIGNED_NUMBER: /[+-]?/ NUMBER

_STRING_INNER: /[^\n]*?/
_STRING_ESC_INNER: /(?:[^\\\n]|\\[^\n])*?/
ESCAPED_STRING: /"(?:[^"\\\n]|\\[^\n])*"/

LCASE_LETTER: /[a-z]/
UCASE_LETTER: /[A-Z]/
LETTER: /[A-Za-z]/
WORD: /[A-Za-z]+/
CNAME: /[A-Za-z_][A-Za-z_0-9]*/

WS_INLINE: /[\t ]+/
WS: /[\t\n\f\r ]+/
CR: "\r"
LF: "\n"
NEWLINE: /(?:\r?\n)+/

SH_COMMENT: /#.*/
CPP_COMMENT: /\/\/.*/
C_COMMENT: /\/\*.*?\*\//s
SQL_COMMENT: /--.*/
"#;

const UNICODE: &str = r"
WS_INLINE: /[\t \xa0]+/
WS: /[\t\n\f\r \xa0]+/
";

/// The literals of the Python language, and none of its statements.
const PYTHON: &str = r#"
number: DEC_NUMBER | HEX_NUMBER | OCT_NUMBER | BIN_NUMBER | FLOAT_NUMBER | IMAG_NUMBER
string: STRING | LONG_STRING

NAME: /[^\d\W]\w*/
COMMENT: /#.*/

_PREFIX: /(?:r[ubf]|[ubf]?r?)/i
STRING: _PREFIX /(?:"(?!"")(?:[^"\\\n]|\\.)*"|'(?!'')(?:[^'\\\n]|\\.)*')/
LONG_STRING: _PREFIX /(?:"{3}(?:[^\\]|\\.)*?"{3}|'{3}(?:[^\\]|\\.)*?'{3})/s

_DIGITS: /[0-9](?:_?[0-9])*/
DEC_NUMBER: /(?:[1-9](?:_?[0-9])*|0(?:_?0)*(?![1-9]))/
HEX_NUMBER: /0x(?:_?[0-9a-f])+/i
OCT_NUMBER: /0o(?:_?[0-7])+/i
BIN_NUMBER: /0b(?:_?[01])+/i
DECIMAL: _DIGITS "." _DIGITS? | "." _DIGITS
_POWER: /[eE][+-]?/ _DIGITS
FLOAT_NUMBER: DECIMAL _POWER? | _DIGITS _POWER
IMAG_NUMBER: (FLOAT_NUMBER | _DIGITS) /[jJ]/
"#;

pub fn module(name: &[&str]) -> Option<&'static str> {
    match name {
        ["common"] => Some(COMMON),
        ["unicode"] => Some(UNICODE),
        ["python"] => Some(PYTHON),
        _ => None,
    }
}
