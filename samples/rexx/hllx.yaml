# Three REXX exits. docs/guide/rexx.md explains them, and how the first was ported to check-package.ts.
version: 2
exits:
  PCRE0101: exits/check-package.rexx
  PCRE0001: exits/LASTREQ # a member, as it came off the mainframe
  BULD00XB:
    module: exits/build-rules.rexx
    allow: { datasets: { read: [CMN.RULES.*] } }
rexx:
  library: execs
zmf:
  site: site.yaml
