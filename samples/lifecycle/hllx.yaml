# Exits along a package's life. docs/guide/lifecycle.md takes a package through it.
version: 2
exits:
  BULD00XB: exits/compile-options.ts
  FREZ00XM: exits/require-audit.ts
  APRV00XM: exits/add-approver.ts
zmf:
  site: site.yaml
