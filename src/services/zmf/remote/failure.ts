const failureIds = {
  credentials: "HLX0401E",
  unreachable: "HLX0402E",
  deadline: "HLX0403E",
  status: "HLX0404E",
  notReply: "HLX0405E",
  tooLarge: "HLX0406E",
} as const;

/** The return code when ZMF's own answer is not to be had. An 08 would pass for "nothing found". */
export const noAnswerCode = "12";

interface Facts {
  /** Another try might succeed. */
  passing?: boolean;
  /** It is certain that ZMF has not carried the request out. */
  untouched?: boolean;
  /** ZMF did not accept the user and password. */
  loginRefused?: boolean;
  /** How long the server asked to be left alone. */
  waitMs?: number;
}

/** Why there is no reply of the remote ZMF. Exits and the log get the message, so it never quotes the server's page. */
export class RemoteFailure extends Error {
  override readonly name = "RemoteFailure";
  readonly facts: Facts;

  constructor(kind: keyof typeof failureIds, cause: string, facts: Facts = {}) {
    super(`${failureIds[kind]} - ${cause}`);
    this.facts = facts;
  }
}
