// The scripts that DlSmt reads: SMT-LIB 2.7, under the standard's rule names, with Z3's additions.
//
// Every choice is made on one token, so the generated parser is plain switch statements and a command is complete at its
// closing parenthesis. For that, alternatives that start with a parenthesis share it.
// Sorts, arities and declarations are checked later, in src/Frontend/Terms.
grammar SmtLib;

script : command* EOF ;

// ---- Commands

command : '(' (standard_command | z3_command | other_command) ')' ;

standard_command
    : 'assert' term
    | 'check-sat' term*                                    // The terms are Z3's: assumptions.
    | 'check-sat-assuming' '(' term* ')'
    | 'declare-const' symbol sort
    | 'declare-datatype' symbol datatype_dec
    | 'declare-datatypes' '(' (sort_dec | symbol)* ')' '(' datatype_dec* ')'
    | 'declare-fun' symbol '(' sort* ')' sort
    | 'declare-sort' symbol Numeral?
    | 'declare-sort-parameter' symbol
    | 'define-const' symbol sort term
    | 'define-fun' function_def
    | 'define-fun-rec' function_def
    | 'define-funs-rec' '(' function_dec* ')' '(' term* ')'
    | 'define-sort' symbol '(' symbol* ')' sort
    | 'echo' String
    | 'exit'
    | 'get-assertions'
    | 'get-assignment'
    | 'get-info' Keyword
    | 'get-model'
    | 'get-option' Keyword
    | 'get-proof'
    | 'get-unsat-assumptions'
    | 'get-unsat-core'
    | 'get-value' '(' term+ ')'
    | 'pop' Numeral?
    | 'push' Numeral?
    | 'reset'
    | 'reset-assertions'
    | 'set-info' attribute
    | 'set-logic' symbol
    | 'set-option' option
    ;

z3_command
    : 'assert-not' term
    | 'assert-soft' term (Keyword term)*
    | 'check-sat-using' s_expr*
    | 'eval' term attribute*
    | 'get-objectives'
    | 'maximize' term attribute*
    | 'minimize' term attribute*
    | 'model-add' function_def
    | 'model-del' symbol
    ;

// Answered with "unsupported".
other_command : (SimpleSymbol | QuotedSymbol | reserved_word) s_expr* ;

option       : Keyword attribute_value ;
function_def : symbol '(' sorted_var* ')' sort term ;
function_dec : '(' symbol '(' sorted_var* ')' sort ')' ;

// Before version 2.6, and still in Z3, declare-datatypes lists sort parameters in place of sort_decs, a datatype_dec
// starts with the name of its sort, and a constructor without selectors needs no parentheses.
sort_dec        : '(' symbol Numeral ')' ;
datatype_dec    : '(' ('par' '(' symbol+ ')' '(' constructor_dec+ ')' | constructor_dec+) ')' ;
constructor_dec : name | '(' symbol selector_dec* ')' ;
selector_dec    : '(' symbol sort ')' ;

// ---- Terms

term
    : spec_constant
    | symbol
    | '(' ( qual_identifier term*
          | indexed_identifier
          | sorted_identifier
          | 'let' '(' var_binding* ')' term
          | ('forall' | 'exists' | 'lambda') '(' sorted_var* ')' term
          | 'match' term '(' match_case+ ')'
          | '!' term attribute*
          ) ')'
    ;

qual_identifier
    : name
    | 'par'
    | '(' (indexed_identifier | sorted_identifier | 'lambda' '(' sorted_var* ')' term) ')'
    ;

identifier         : symbol | '(' indexed_identifier ')' ;
indexed_identifier : '_' symbol index* ;
sorted_identifier  : 'as' identifier sort ;

// The standard has numerals and symbols. Z3 also has signed numbers, and functions with their ranks.
index : s_expr ;

var_binding : '(' symbol term ')' ;
sorted_var  : '(' symbol sort ')' ;
match_case  : '(' pattern term ')' ;
pattern     : symbol | '(' symbol+ ')' ;

sort : symbol | '(' (indexed_identifier | (name | '(' indexed_identifier ')') sort*) ')' ;

attribute       : Keyword attribute_value? ;
attribute_value : spec_constant | symbol | '(' s_expr* ')' ;

s_expr        : spec_constant | symbol | Keyword | '(' s_expr* ')' ;
spec_constant : Numeral | Decimal | Negative | Hexadecimal | Binary | String ;

// ---- Symbols
// As in Z3, a reserved word is special only where it starts its construct. Anywhere else it is a symbol.

symbol : name | reserved_word ;
name   : SimpleSymbol | QuotedSymbol | command_name ;

reserved_word : '!' | '_' | 'as' | 'exists' | 'forall' | 'lambda' | 'let' | 'match' | 'par' ;

command_name
    : 'assert' | 'assert-not' | 'assert-soft' | 'check-sat' | 'check-sat-assuming' | 'check-sat-using' | 'declare-const'
    | 'declare-datatype' | 'declare-datatypes' | 'declare-fun' | 'declare-sort' | 'declare-sort-parameter' | 'define-const'
    | 'define-fun' | 'define-fun-rec' | 'define-funs-rec' | 'define-sort' | 'echo' | 'eval' | 'exit' | 'get-assertions'
    | 'get-assignment' | 'get-info' | 'get-model' | 'get-objectives' | 'get-option' | 'get-proof' | 'get-unsat-assumptions'
    | 'get-unsat-core' | 'get-value' | 'maximize' | 'minimize' | 'model-add' | 'model-del' | 'pop' | 'push' | 'reset'
    | 'reset-assertions' | 'set-info' | 'set-logic' | 'set-option'
    ;

// ---- Tokens
// The lexer reads bytes, so anything beyond ASCII may stand in a comment, a string or a quoted symbol.
// Every prefix of a token is itself a token, perhaps a faulty one, so the scanner never has to back up.

Open  : '(' ;
Close : ')' ;

Numeral     : [0-9]+ ;
Decimal     : [0-9]+ '.' [0-9]* ;           // The standard needs a digit after the point; Z3 does not.
Negative    : '-' [0-9]+ ('.' [0-9]+)? ;    // A symbol in the standard; Z3 and its users take it for a number.
Hexadecimal : '#x' [0-9a-fA-F]+ ;
Binary      : '#b' [01]+ ;
String      : '"' (~'"' | '""')* '"' ;

SimpleSymbol : Initial Subsequent* ;
QuotedSymbol : '|' ~'|'* '|' ;
Keyword      : ':' Subsequent+ ;

// Also a byte-order mark left by joining files, and the end-of-file mark of DOS.
Space        : ([ \t\r\n\f\u001A] | '\u00EF\u00BB\u00BF') -> skip ;
Comment      : ';' ~[\r\n]* -> skip ;
BlockComment : '#|' CommentText '|'+ '#' -> skip ;    // Z3's.

// No rule takes these. They are tokens so that an error can say what is wrong.
UnclosedString  : '"' (~'"' | '""')* ;
UnclosedSymbol  : '|' ~'|'* ;
UnclosedComment : '#|' CommentText '|'* ;
Malformed       : [0-9#] Subsequent* | [:'`\\[\]{}] ;
NonAscii        : [\u0080-\u00FF]+ ;
Control         : . ;

// The comma is Z3's.
fragment Initial     : [a-zA-Z~!@$%^&*_+=<>.?/,\-] ;
fragment Subsequent  : [a-zA-Z~!@$%^&*_+=<>.?/,\-0-9] ;
fragment CommentText : (~'|' | '|'+ ~[|#])* ;
