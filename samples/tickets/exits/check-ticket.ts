// PCRE0101, after the first panel: the work request must be a ticket whose status this environment allows.
import { defineExit } from "hllx/exit";
import * as z from "zod";

const ticketSchema = z.object({ status: z.string(), summary: z.string() });
/** A user is waiting at the panel. */
const longestWaitMs = 3000;

/** Tries again after a 429, as late as the server asks. Gives the last response if that would take too long. */
async function fetchWithRetry(url: URL, attempts: number): Promise<Response> {
  for (let attempt = 1; ; attempt++) {
    const response = await fetch(url, { headers: { accept: "application/json" } });
    if (response.status !== 429 || attempt >= attempts) return response;
    // Retry-After may be missing, or be a date.
    const waitMs = 1000 * (Number(response.headers.get("retry-after")) || attempt);
    if (waitMs > longestWaitMs) return response;
    await new Promise<void>((resolve) => setTimeout(resolve, waitMs));
  }
}

export default defineExit("PCRE", async ({ data, settings }) => {
  const refuse = (shortMsg: string, longMsg: string) =>
    ({ proceed: false, shortMsg, longMsg, cursorField: "workChangeRequest" }) as const;

  // The check also keeps a user's text from changing the URL's path.
  const key = data.workChangeRequest.toUpperCase();
  if (!/^[A-Z]+-\d+$/.test(key))
    return refuse("Ticket needed", "Enter a ticket, such as PAY-123, as the work request.");

  const response = await fetchWithRetry(new URL(`/api/tickets/${key}`, settings.ticketsUrl), settings.attempts);
  if (response.status === 404) return refuse("No such ticket", `There is no ticket ${key}.`);
  if (response.status === 429) return refuse("Try again later", "The ticket system is busy.");
  // The user can do nothing about another status or a malformed reply, so the call fails and HLLXMSG says why.
  if (!response.ok) throw new Error(`The ticket system answered with status ${response.status}.`);
  const ticket = ticketSchema.parse(await response.json());

  if (!settings.allowedStatuses.includes(ticket.status)) {
    return refuse(
      "Ticket not ready",
      `${key} is ${ticket.status}. It must be ${settings.allowedStatuses.join(" or ")}.`,
    );
  }
  data.workChangeRequest = key;
  data.packageTitle ||= ticket.summary.slice(0, 72);
});
