// One statement of a model. Lines and blocks are found before parsing, so an error never spreads beyond its line.
grammar Ssm;

line : statement EOF ;
wholeRecipe : recipe EOF ;
setting : name '=' expression EOF ;

// A keyword that starts a channel arrives as a NAME, so the first token decides.
statement
    : MODEL name                                                                     # modelLine
    | kind=(CONST | PARAM | INPUT | STATE | NOISE | LET | NEXT | DER | TRUTH | SET) reference details  # declarationLine
    | NAME details                                                                   # channelLine
    | FN name '(' (parameters+=name (',' parameters+=name)*)? ')' '=' expression     # helperLine
    | PRIOR spread                                                                   # priorLine
    | FILTER recipe                                                                  # filterLine
    | STEP (EVERY period=expression)? (USING recipe)?                                # stepLine
    | FLOW (SUBSTEP substep=expression)? (UP TO longest=expression)? (USING recipe)? # stepLine
    | SENSOR name (USING recipe)?                                                    # sensorLine
    | SCENARIO name                                                                  # scenarioLine
    | GATE probability=expression (RECOVER AFTER streak=expression)?                 # gateLine
    | LATE UP TO limit=expression (HISTORY history=expression)?                      # lateLine
    | WHEN expression                                                                # whenLine
    | DURATION expression                                                            # durationLine
    | EVERY expression                                                               # tickLine
    | SAMPLE name (EVERY expression | NEVER)?                                        # sampleLine
    | LOST WHEN expression                                                           # lostLine
    | OUTLIERS name PROBABILITY probability=expression SCALE scale=expression window # faultLine
    | DROPOUTS name (PROBABILITY expression)? window                                 # faultLine
    | DELAY name BY expression window                                                # faultLine
    | BIAS reference BY expression window                                            # faultLine
    ;

reference : (owner=name DOT)? member=name ;
details : (type unit? | unit type?)? ('=' expression)? bounds? (spread | '~' distribution)? qualifier* ;
qualifier : AVERAGED | ACCUMULATED | KNOWN | STALE AFTER expression ;
type : ':' name ('(' expression (',' expression)* ')')? ;
unit : '[' ~('[' | ']' | ',')* ']' ;
bounds : IN low=expression? RANGE high=expression? ;
spread : kind=(SD | VAR | COV | PSD) expression ;
distribution : name '(' (parameter (',' parameter)* ','?)? ')' ;
parameter : label '=' expression | expression (':' distribution)? ;
label : name | SD | VAR | COV | PSD ;
window : (FROM from=expression)? (TO to=expression)? ;

recipe : term ('+' term)* ;
term : name ('(' (argument (',' argument)* ','?)? ')')? ;
argument : name '=' (('+' | '-')? NUMBER | term) ;

// Operands of one precedence form a flat list, so that a long sum is not a deep tree.
expression : conjunction (OR conjunction)* ;
conjunction : negation (AND negation)* ;
negation : NOT negation | comparison ;
comparison : sum (COMPARE sum)* ;
sum : product (('+' | '-') product)* ;
product : factor (('*' | '/') factor)* ;
factor : sign=('+' | '-') factor | atom suffix* ('^' factor)? ;
suffix : '[' expression (',' expression)* ']' | unit ;
atom
    : NUMBER                                                   # numberAtom
    | name (call='(' (expression (',' expression)* ','?)? ')')?  # nameAtom
    | '(' expression ')'                                       # groupAtom
    | '[' expression (',' expression)* ','? ']'                # listAtom
    ;

name
    : NAME | MODEL | CONST | PARAM | INPUT | STATE | NOISE | LET | NEXT | TRUTH | SET | FN | PRIOR | FILTER | STEP
    | FLOW | DER | SUBSTEP
    | SENSOR | SCENARIO | GATE | LATE | DURATION | EVERY | SAMPLE | LOST | OUTLIERS | DROPOUTS | DELAY | BIAS
    | USING | RECOVER | AFTER | UP | TO | HISTORY | NEVER | WHEN | PROBABILITY | SCALE | BY | FROM | IN | AND | OR
    | AVERAGED | ACCUMULATED | KNOWN | STALE
    ;

MODEL : 'model' ;
CONST : 'const' ;
PARAM : 'param' ;
INPUT : 'input' ;
STATE : 'state' ;
NOISE : 'noise' ;
LET : 'let' ;
NEXT : 'next' ;
DER : 'der' ;
TRUTH : 'truth' ;
SET : 'set' ;
FN : 'fn' ;
PRIOR : 'prior' ;
FILTER : 'filter' ;
STEP : 'step' ;
FLOW : 'flow' ;
SENSOR : 'sensor' ;
SCENARIO : 'scenario' ;
GATE : 'gate' ;
LATE : 'late' ;
WHEN : 'when' ;
DURATION : 'duration' ;
EVERY : 'every' ;
SAMPLE : 'sample' ;
LOST : 'lost' ;
OUTLIERS : 'outliers' ;
DROPOUTS : 'dropouts' ;
DELAY : 'delay' ;
BIAS : 'bias' ;
USING : 'using' ;
SUBSTEP : 'substep' ;
RECOVER : 'recover' ;
AFTER : 'after' ;
UP : 'up' ;
TO : 'to' ;
HISTORY : 'history' ;
NEVER : 'never' ;
PROBABILITY : 'probability' ;
SCALE : 'scale' ;
BY : 'by' ;
FROM : 'from' ;
AVERAGED : 'averaged' ;
ACCUMULATED : 'accumulated' ;
KNOWN : 'known' ;
STALE : 'stale' ;
IN : 'in' ;
AND : 'and' ;
OR : 'or' ;
NOT : 'not' ;
SD : 'sd' ;
VAR : 'var' ;
COV : 'cov' ;
PSD : 'psd' ;

NAME : [\p{L}_] [\p{L}\p{M}\p{Nd}_\u2080-\u2089]* ;
// The look ahead keeps "1..2" a range.
NUMBER : (DIGITS ('.' DIGITS | '.' {_input.LA(1) != '.'}?)? | '.' DIGITS) ([eE] [+-]? DIGITS)? ;
fragment DIGITS : [0-9]+ ;

COMPARE : '<' | '<=' | '>' | '>=' | '==' | '!=' ;
ASSIGN : '=' ;
PLUS : '+' ;
MINUS : '-' ;
TIMES : '*' ;
OVER : '/' ;
POWER : '^' ;
COMMA : ',' ;
COLON : ':' ;
RANGE : '..' ;
DOT : '.' ;
TILDE : '~' ;
OPEN_ROUND : '(' ;
CLOSE_ROUND : ')' ;
OPEN_SQUARE : '[' ;
CLOSE_SQUARE : ']' ;
OPEN_BLOCK : '{' ;
CLOSE_BLOCK : '}' ;

NEWLINE : '\n' [ \t\n]* ;
COMMENT : '#' ~'\n'* ;
SPACE : [\t\f\p{Zs}\u200B\uFEFF]+ -> skip ;
OTHER : . ;
