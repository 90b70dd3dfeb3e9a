# A COBOL exit. docs/guide/cobol.md explains it, and how it was ported to contact.ts.
version: 2
exits:
  PCRE00XM: exits/CONTACT.cbl
