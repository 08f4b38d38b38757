// The concrete syntax of SMT-LIB 2.6: its lexicon, and the s-expressions that every command is made of.
// Which s-expressions are commands, sorts and terms depends on declarations, so src/Frontend decides that.
grammar SmtLib;

// One top-level s-expression. The rule is a loop and not a recursion, because terms nest hundreds of thousands deep;
// the actions match the parentheses. It returns at the last token without looking ahead, which would block on a pipe.
expression
    : ( Open                                { OpenList(); }
      | Close                               { if (CloseList()) return _localctx; }
      | (Symbol | QuotedSymbol)             { if (AddSymbol()) return _localctx; }
      | (Numeral | Decimal | Negative)      { if (AddNumber()) return _localctx; }
      | Keyword                             { if (AddKeyword()) return _localctx; }
      | (String | Hexadecimal | Binary)     { if (AddLiteral()) return _localctx; }
      | (UnclosedString | UnclosedSymbol | Malformed | NonAscii | Control)
                                            { if (AddFault()) return _localctx; }
      )* EOF
    ;

// The lexer reads bytes, so anything beyond ASCII may stand in a comment, a string or a quoted symbol.
// Every prefix of a token is itself a token, perhaps a faulty one, so the scanner never has to back up.

Open  : '(' ;
Close : ')' ;

Numeral     : [0-9]+ ;
Decimal     : [0-9]+ '.' [0-9]+ ;
Negative    : '-' [0-9]+ ('.' [0-9]+)? ;    // A symbol in the standard; Z3 and its users take it for a number.
Hexadecimal : '#x' [0-9a-fA-F]+ ;
Binary      : '#b' [01]+ ;
String      : '"' (~'"' | '""')* '"' ;

Symbol       : Initial Subsequent* ;
QuotedSymbol : '|' ~'|'* '|' ;
Keyword      : ':' Subsequent+ ;

// Also a byte-order mark left by joining files, and the end-of-file mark of DOS.
Space   : ([ \t\r\n\f\u001A] | '\u00EF\u00BB\u00BF') -> skip ;
Comment : ';' ~[\r\n]* -> skip ;

UnclosedString : '"' (~'"' | '""')* ;
UnclosedSymbol : '|' ~'|'* ;
Malformed      : [0-9#] Subsequent* | [:,'`\\[\]{}] ;
NonAscii       : [\u0080-\u00FF]+ ;
Control        : . ;

fragment Initial    : [a-zA-Z~!@$%^&*_+=<>.?/\-] ;
fragment Subsequent : [a-zA-Z~!@$%^&*_+=<>.?/\-0-9] ;
