// Node cancels an HTTP/2 stream by sending END_STREAM and then RST_STREAM, so a cancelled upload first looks whole. The
// reset is on its way by then, and so arrives before the answer to a PING that the server sends after seeing the end.

/** The part of Node's `Http2Session` that is used here. */
export interface Session {
  ping(callback: (error: Error | null) => void): boolean;
  settings?(settings: object, callback: (error: Error | null) => void): void;
  once(event: "close", listener: () => void): unknown;
  off(event: "close", listener: () => void): unknown;
}

interface Pings {
  /** The PING in flight. A later caller needs a PING that is sent after its call, so it waits for `next`. */
  readonly current: Promise<boolean>;
  next?: Promise<boolean>;
}

const underWay = /* @__PURE__ */ new WeakMap<Session, Pings>();

/**
 * Resolves with `true` once a PING sent after this call has come back, and with `false` if the connection ends
 * first. Node allows only ten PINGs at once, so all who wait on one connection share them.
 */
export function roundTrip(session: Session): Promise<boolean> {
  const pings = underWay.get(session);
  if (pings !== undefined) {
    pings.next ??= pings.current.then(() => underWay.get(session)?.current ?? roundTrip(session));
    return pings.next;
  }
  const current = ping(session).finally(() => underWay.delete(session));
  underWay.set(session, { current });
  return current;
}

async function ping(session: Session): Promise<boolean> {
  if (await answered(session, (callback) => session.ping(callback))) return true;
  // Node sends no PING during a graceful shutdown. SETTINGS that change nothing are acknowledged in order too.
  return session.settings !== undefined && answered(session, (callback) => session.settings?.({}, callback));
}

function answered(session: Session, send: (callback: (error: unknown) => void) => void): Promise<boolean> {
  return new Promise((resolve) => {
    const onClose = (): void => resolve(false);
    const settle = (error: unknown): void => {
      session.off("close", onClose);
      resolve(!error);
    };
    session.once("close", onClose);
    try {
      send(settle);
    } catch (error) {
      settle(error);
    }
  });
}
