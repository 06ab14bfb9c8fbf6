import type { Api } from "../../../oracle/gl/apis.js";
import { UserError } from "../../user-error.js";
import type { Adapter, CallList, Reply } from "../adapter.js";
import { withExceptionNamed } from "../exit-status.js";
import { GL_FUNCTIONS } from "../gl-functions.js";
import { checkOfferedVersion, contextRequest, refusal, VERSION_QUERY } from "../hooks.js";
import { replayGuarded } from "../set-up-guard.js";
import { encodeCalls } from "./calls.js";
import { encodeFrame, FRAME, FrameReader, WireError } from "./frames.js";
import { decodeOpened, encodeOpen, type Offer } from "./handshake.js";
import { type Link, LinkClosed } from "./link.js";
import { PayloadReader } from "./payload.js";

const NO_FUNCTIONS =
  "the host has no GL functions. Link a static GL with -Wl,--whole-archive or a shared one with " +
  "-Wl,--no-as-needed, or define texproof_look_up. See docs/adapters/embedded.md.";

/** Sends a frame and gives the payload of its answer. */
type Exchange = (type: number, payload: Buffer, answerType: number) => Promise<Buffer>;

/** One frame is in flight at a time: neither end can block the other, and a death names its list. */
function exchangeOver(link: Link): Exchange {
  const frames = new FrameReader(link.incoming, (text) => process.stderr.write(text));
  return async (type, payload, answerType) => {
    link.send(encodeFrame(type, payload));
    const answer = await frames.next();
    if (!answer) throw new LinkClosed(await link.explainEnd());
    if (answer.type === answerType) return answer.payload;
    const text = (): string => new PayloadReader(answer.payload).text() ?? "no reason given";
    if (answer.type === FRAME.failure) throw new Error(`the host reports: ${withExceptionNamed(text())}`);
    if (answer.type === FRAME.refused && type === FRAME.open) throw refusal(text());
    throw new WireError(`garbled frame: type ${answer.type} came where type ${answerType} was due`);
  };
}

async function replayList(exchange: Exchange, { numbers, frameLimit }: Offer, list: CallList): Promise<Reply> {
  const { payload, decodeReply } = encodeCalls(list, numbers);
  if (payload.length > frameLimit) {
    throw new Error(`oversized frame: the calls take ${payload.length} bytes, and the host's limit is ${frameLimit}`);
  }
  // The round trip stands for the time in the calls, so that a host needs no clock.
  const start = performance.now();
  const answer = await exchange(FRAME.calls, payload, FRAME.reply);
  const seconds = (performance.now() - start) / 1000;
  return { ...decodeReply(answer), seconds };
}

async function handshake(link: Link, api: Api): Promise<Adapter> {
  const exchange = exchangeOver(link);
  const request = encodeOpen(contextRequest(api));
  const open = async (): Promise<Offer> => decodeOpened(await exchange(FRAME.open, request, FRAME.opened));

  let offer = await open();
  // The frame hook alone would make glReadPixels present.
  if ([...offer.numbers.keys()].every((name) => name === "glReadPixels")) throw new UserError(NO_FUNCTIONS);
  checkOfferedVersion(api, await replayList(exchange, offer, VERSION_QUERY));
  return {
    missing: Object.keys(GL_FUNCTIONS).filter((name) => !offer.numbers.has(name)),
    streams: true,
    async *replay(batch) {
      for (const list of batch) yield await replayGuarded(list, (calls) => replayList(exchange, offer, calls));
    },
    async renew() {
      if (!offer.renews) return false;
      offer = await open();
      return true;
    },
    close: () => link.close(),
  };
}

/** Opens a context on the host behind `link`. The link is closed if that fails. */
export async function linkAdapter(link: Link, api: Api): Promise<Adapter> {
  try {
    return await handshake(link, api);
  } catch (error) {
    await link.close();
    throw error;
  }
}
