const failureIds = {
  credentials: "HLX0401E",
  unreachable: "HLX0402E",
  deadline: "HLX0403E",
  status: "HLX0404E",
  notReply: "HLX0405E",
  tooLarge: "HLX0406E",
} as const;

/** The return code when ZMF gives no reply. An 08 could be mistaken for "nothing found". */
export const noAnswerCode = "12";

interface FailureDetails {
  /** Another try might succeed. */
  retryable?: boolean;
  /** It is certain that ZMF has not carried the request out. */
  notExecuted?: boolean;
  /** ZMF did not accept the user and password. */
  loginRefused?: boolean;
  /** The wait that the server asked for in Retry-After. */
  waitMs?: number;
}

/** Why the remote ZMF gave no reply. Exits and the log get the message, so it never quotes the server's page. */
export class RemoteFailure extends Error {
  override readonly name = "RemoteFailure";
  readonly id: string;
  readonly details: FailureDetails;

  constructor(kind: keyof typeof failureIds, cause: string, details: FailureDetails = {}) {
    super(cause);
    this.id = failureIds[kind];
    this.details = details;
  }
}
