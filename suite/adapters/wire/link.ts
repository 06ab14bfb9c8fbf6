/** A byte stream to a host and back. */
export interface Link {
  readonly incoming: AsyncIterable<Buffer>;
  /** Does not wait, and does not fail: a broken link shows as the end of `incoming`. */
  send(bytes: Uint8Array): void;
  /** Why `incoming` ended, such as "the host was killed by SIGSEGV". */
  explainEnd(): Promise<string>;
  close(): Promise<void>;
}

/** The link ended between two frames. */
export class LinkClosed extends Error {
  override readonly name: string = "LinkClosed";
}

/** The promise's value, or undefined if that takes too long. */
export async function within<Value>(seconds: number, promise: Promise<Value>): Promise<Value | undefined> {
  let timer: NodeJS.Timeout | undefined;
  const expiry = new Promise<undefined>((resolve) => {
    timer = setTimeout(resolve, seconds * 1000, undefined);
  });
  try {
    return await Promise.race([promise, expiry]);
  } finally {
    clearTimeout(timer);
  }
}
