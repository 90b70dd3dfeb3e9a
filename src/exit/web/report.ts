/** Reports an error that has no caller to go to. The host warns of it, as of any rejection that nothing handles. */
export function reportError(error: unknown): void {
  void Promise.resolve().then(() => {
    throw error;
  });
}
