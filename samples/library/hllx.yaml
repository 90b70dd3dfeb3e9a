# The sample library. To use a sample, copy its file and its definition into your own project.
version: 2
exits:
  PCRE0001: exits/preset-fields.ts
  PCRE0101: exits/validate-fields.ts
  PCRE0003: exits/extend-chain.ts
  PCRE0107: exits/call-xml-services.ts
  PCRE0006: exits/remember-last-values.ts
  PCRE0106: exits/remember-last-values.ts
  BULD00XB:
    module: exits/read-rule-table.ts
    allow: { datasets: { read: [CMN.RULES.*] } }
  PCRE00XM:
    module: exits/check-work-request.ts
    allow: { sql: [tickets] }
  FREZ01XM:
    module: exits/notify-after-freeze.ts
    allow: { http: ["https://chat.example.com"] }
  SYSL00XM: exits/reorder-syslib.ts
sql:
  tickets: { sqlite: tickets.db } # make-tickets.ts makes it
http:
  https://chat.example.com:
    secretHeaders: { Authorization: "Bearer ${CHAT_TOKEN}" }
zmf:
  site: site.yaml
