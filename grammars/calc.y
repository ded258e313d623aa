/* A calculator for Bison. Precedence settles every conflict. */
%token NUM
%left '-'
%left '*'

%%
exp : exp '-' exp   { $$ = $1 - $3; }
    | exp '*' exp   { $$ = $1 * $3; }
    | '(' exp ')'   { $$ = $2; }
    | NUM
    ;
