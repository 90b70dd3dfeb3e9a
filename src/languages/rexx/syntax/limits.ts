/** Past these a program gets a REXX error, so that nothing that walks its tree can run out of stack. */
export const syntaxLimits = {
  /** Error 5. */
  sourceCharacters: 1_048_576,
  /** DO, IF and SELECT within one another: the size of TSO/E's control stack. Error 11. */
  nestedBlocks: 250,
  /** Parentheses and function calls within one another. Error 39. */
  nestedParentheses: 100,
  /** Operators in one clause, blanks between terms included. Error 39. */
  operators: 500,
  /** A symbol or a literal string, as in TSO/E. Error 30. */
  tokenCharacters: 250,
} as const;
