# The demo site. docs/reference/configuration.md describes each setting.
subsys: "4"
exits:
  PCRE0101: exits/require-work-request.ts
  PCRE00XM: exits/stamp-description.ts
zmf:
  site: samples/site.yaml
