version: 2
settings:
  ticketsUrl: ${TICKETS_URL:-https://tickets-test.example.com}
  allowedStatuses: [Open, Approved]
  attempts: 3
exits:
  PCRE0101:
    module: exits/check-ticket.ts
    allow: { http: ["${TICKETS_URL:-https://tickets-test.example.com}"] }
    limits: { wallMs: 20000 } # three requests and two waits
http:
  ${TICKETS_URL:-https://tickets-test.example.com}:
    # The host adds this header, so the token is never in the exit or its trace.
    secretHeaders: { Authorization: "Bearer ${TICKETS_TOKEN}" }
    timeoutMs: 4000
environments:
  test:
  prod:
    settings: { allowedStatuses: [Approved] }
