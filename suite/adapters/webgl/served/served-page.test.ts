// The server's side, against a stand-in for the page. All of it is on loopback.
import { once } from "node:events";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { WebSocket } from "ws";
import { apiNamed } from "../../../../oracle/gl/apis.js";
import { range } from "../../../../oracle/math.js";
import { ApiRefused } from "../../api-refused.js";
import { CLOSED } from "./messages.js";
import { ServedPage } from "./served-page.js";
import { MOST_MESSAGE_BYTES } from "./server.js";

const OPTIONS = { target: "browser", api: apiNamed("webgl-2") };
const VERDICT = { passed: true, headline: "Done", details: "" };

/** Lists that are told apart by a number. */
const lists = (first, last) => range(first, last).map((number) => [["glEnable", number]]);
/** What a stand-in answers if no list before these is missing from its context. */
const histories = (first, last) => range(first, last).map((number) => [range(1, number)]);
const outputsOf = ({ replies }) => replies.map(({ outputs }) => outputs);

const MISHAPS = {
  reload: (socket) => socket.close(CLOSED.byUser),
  "dead tab": (socket) => socket.terminate(),
  "lost context": (socket) => socket.send('{"type":"lost"}'),
  sleep: () => {},
  "huge message": (socket) => socket.send("x".repeat(MOST_MESSAGE_BYTES + 1)),
  "bad message": (socket) => socket.send('{"type":"reply","outputs":[{}],"problems":[],"seconds":0}'),
};

/**
 * Answers each list with the numbers of all the lists that its context has had. `mishapAt` may name something that
 * happens in place of an answer. Like the real page, it comes back when its connection ends.
 */
function standIn(address, { mishapAt = () => undefined, opened = () => ({}), returns = true, id = "" } = {}) {
  const page = { heard: [], closes: [], returns };
  const connect = () => {
    const socket = new WebSocket(`${address.replace("http", "ws")}?${id}`).on("error", () => {});
    const send = (message) => socket.send(JSON.stringify(message));
    let history: number[] | undefined;
    socket.on("message", (data) => {
      const message = JSON.parse(data);
      page.heard.push(message);
      if (message.type === "open") {
        history = [];
        send({
          type: "opened",
          id: message.id,
          missing: [],
          driver: "a GPU",
          userAgent: "a phone",
          ...opened(message),
        });
      } else if (message.type === "replay" && history) {
        const mishap = mishapAt(message.list[0][1]);
        history = mishap ? undefined : [...history, message.list[0][1]];
        if (mishap) MISHAPS[mishap](socket);
        else send({ type: "reply", outputs: [history], problems: [], seconds: 0 });
      }
    });
    socket.on("close", (code) => {
      page.closes.push(code);
      if (page.returns && code !== CLOSED.otherDriver) setTimeout(connect, 10);
    });
    page.socket = socket;
  };
  connect();
  onTestFinished(() => {
    page.returns = false;
  });
  return page;
}

/** Each `[number, mishap]` happens once, in order. */
function script(...mishaps) {
  return (number) => (mishaps[0]?.[0] === number ? mishaps.shift()[1] : undefined);
}

async function serve({ waitSeconds = 60, timeoutSeconds = 60, signal } = {}) {
  let announce: (address: string) => void;
  const announced = new Promise((resolve) => {
    announce = resolve;
  });
  const onAway = vi.fn();
  const served = new ServedPage({ waitSeconds, onAddresses: async ([address]) => announce(address), onAway });
  onTestFinished(() => served.end(VERDICT));
  const start = (options) => served.start({ ...OPTIONS, ...options }, { timeoutSeconds, signal });
  const starting = start();
  starting.catch(() => {});
  return { served, start, starting, onAway, address: await announced };
}

async function driverOn(behaviour, settings) {
  const serving = await serve(settings);
  const page = standIn(serving.address, behaviour);
  return { ...serving, page, driver: await serving.starting };
}

describe("the server", () => {
  it("is on loopback, and serves nothing without the token", async () => {
    const { address } = await serve();
    expect(address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[0-9a-f]{32}$/);
    const { origin, pathname } = new URL(address);
    const wrong = `${pathname.slice(0, -1)}${pathname.endsWith("0") ? 1 : 0}`;
    for (const path of ["/", "/favicon.ico", wrong, pathname.slice(0, -1), `${pathname}/page.js`, `/?${pathname}`]) {
      const response = await fetch(origin + path);
      expect([response.status, await response.text()], path).toEqual([404, ""]);
      const [error] = await once(new WebSocket(origin.replace("http", "ws") + path), "error");
      expect(error.message).toContain("404");
    }
    const page = await fetch(address);
    expect(await page.text()).toContain("<title>texproof</title>");
    expect(page.headers.get("content-security-policy")).toContain("default-src 'none'");
    expect(new URL((await serve()).address).pathname).not.toBe(pathname);
  });

  it("refuses the socket to a page of another origin", async () => {
    const { address } = await serve();
    const socketFrom = (origin) => new WebSocket(address.replace("http", "ws"), { origin });
    await expect(once(socketFrom("http://other.example"), "open")).rejects.toThrow("404");
    await once(socketFrom(new URL(address).origin), "open");
  });

  it("names a port that is taken", async () => {
    const { port } = new URL((await serve()).address);
    const second = new ServedPage({ listen: port, waitSeconds: 1, onAddresses: async () => {} });
    await expect(second.start(OPTIONS, { timeoutSeconds: 1 })).rejects.toThrow(
      `cannot listen on 127.0.0.1, port ${port}`,
    );
  });

  it("stops waiting for the first page after the stated time, or when aborted", async () => {
    await expect((await serve({ waitSeconds: 0.1 })).starting).rejects.toThrow(
      "No browser opened the page within 0.1 s",
    );
    const controller = new AbortController();
    const { starting } = await serve({ signal: controller.signal });
    controller.abort("stopped");
    await expect(starting).rejects.toBe("stopped");
  });

  it("ends with the verdict on the page and the port closed", async () => {
    const { served, page, address } = await driverOn({ returns: false });
    served.show({ text: "1/2 cases", fraction: 0.5 });
    await expect.poll(() => page.heard.at(-1)).toEqual({ type: "progress", text: "1/2 cases", fraction: 0.5 });
    await served.end(VERDICT);
    await expect.poll(() => page.heard.at(-1)).toEqual({ type: "verdict", ...VERDICT });
    await expect(fetch(address)).rejects.toThrow();
  });
});

describe("the page", () => {
  it("outlives its drivers, each of which has a new context and hears nothing of the last", async () => {
    const { driver, start, page } = await driverOn();
    const cutShort = driver.replay(lists(1, 300));
    const next = await start();
    expect([driver.alive, await cutShort]).toEqual([false, { replies: [] }]);
    expect(outputsOf(await next.replay(lists(1, 300)))).toEqual(histories(1, 300));
    expect(page.closes).toEqual([]);
  });

  it("may refuse one API and give another, and its words reach no terminal as commands", async () => {
    const { starting, start, address } = await serve();
    standIn(address, {
      opened: ({ contextType }) => contextType === "webgl2" && { type: "refused", reason: "\x1b[2Jold" },
    });
    await expect(starting).rejects.toEqual(new ApiRefused("The browser gives no webgl-2 context: old"));
    expect((await start({ api: apiNamed("webgl-1") })).alive).toBe(true);
  });

  it("keeps a second page out until it is gone", async () => {
    const { driver, address, page } = await driverOn({ returns: false });
    const second = standIn(address);
    await expect.poll(() => second.closes[0]).toBe(CLOSED.busy);
    expect(outputsOf(await driver.replay(lists(1, 2)))).toEqual(histories(1, 2));
    expect(second.heard).toEqual([]);
    page.socket.close(CLOSED.byUser);
    expect(outputsOf(await driver.replay(lists(3, 4)))).toEqual(histories(3, 4));
  });

  it("replaces its own dead connection at once", async () => {
    const { driver, address } = await driverOn({ id: "same", returns: false, mishapAt: () => "sleep" });
    const replaying = driver.replay(lists(1, 2));
    standIn(address, { id: "same" });
    expect(outputsOf(await replaying)).toEqual(histories(1, 2));
  });

  it.each([{ driver: "software" }, { userAgent: "a desktop" }])("cannot be replaced by one with %j", async (other) => {
    const { driver, address, page } = await driverOn({ returns: false, mishapAt: script([2, "reload"]) });
    const replaying = driver.replay(lists(1, 3));
    await once(page.socket, "close");
    const stranger = standIn(address, { opened: () => other });
    await expect.poll(() => stranger.closes).toContain(CLOSED.otherDriver);
    standIn(address);
    expect(outputsOf(await replaying)).toEqual(histories(1, 3));
  });

  it("is asked again while it gives no context after a loss", async () => {
    let opens = 0;
    const opened = () => [2, 3].includes(++opens) && { type: "refused", reason: "blocked" };
    const { driver } = await driverOn({ opened, mishapAt: script([2, "lost context"]) });
    expect(outputsOf(await driver.replay(lists(1, 3)))).toEqual(histories(1, 3));
  });
});

describe("an interruption", () => {
  const settingsFor = (mishap) => ({ timeoutSeconds: mishap === "sleep" ? 1 : 60 });

  it.each(Object.keys(MISHAPS))("by a %s loses no reply and no state, and blames no list", async (mishap) => {
    const { driver, served } = await driverOn({ mishapAt: script([4, mishap], [5, mishap]) }, settingsFor(mishap));
    const results = await Promise.all([lists(1, 2), lists(3, 5), lists(6, 6)].map((batch) => driver.replay(batch)));
    expect(results.flatMap(outputsOf)).toEqual(histories(1, 6));
    expect(served.notes.at(-1)).toMatch(/^The page was interrupted: .* \(2 times\)\.$/);
  });

  it.each([
    ["lost context", "crash", "the WebGL context was lost"],
    ["dead tab", "crash", "the tab died or lost its connection"],
    ["sleep", "timeout", "no answer within 1 s"],
  ])("by a %s that the same list brings again is its %s", async (mishap, kind, detail) => {
    const { driver, start, served } = await driverOn(
      { mishapAt: (number) => number === 3 && mishap },
      settingsFor(mishap),
    );
    const [first, second] = await Promise.all([driver.replay(lists(1, 4)), driver.replay(lists(5, 6))]);
    expect(outputsOf(first)).toEqual(histories(1, 2));
    expect(first.loss).toEqual({ kind, detail, output: "", exact: true });
    expect(served.needsReloads).toBe(mishap !== "lost context");
    expect([second, driver.alive]).toEqual([{ replies: [] }, false]);
    expect(outputsOf(await (await start()).replay(lists(1, 2)))).toEqual(histories(1, 2));
  });

  it("by the user is never blamed, nor is one that strikes an earlier list the second time", async () => {
    const mishapAt = script([3, "reload"], [3, "reload"], [3, "lost context"], [2, "lost context"]);
    const { driver } = await driverOn({ mishapAt });
    expect(outputsOf(await driver.replay(lists(1, 4)))).toEqual(histories(1, 4));
  });

  it("while a long history is replayed gives that up, so that the run gets on", async () => {
    const { driver } = await driverOn({ mishapAt: script([50, "reload"], [10, "reload"]) });
    const result = await driver.replay(lists(1, 60));
    expect([outputsOf(result), result.loss, driver.alive]).toEqual([histories(1, 49), undefined, false]);
  });

  it("that lasts longer than the wait keeps the replies so far, and ends the run", async () => {
    const mishapAt = script([3, "reload"]);
    const { driver, start, onAway } = await driverOn({ returns: false, mishapAt }, { waitSeconds: 1 });
    const result = await driver.replay(lists(1, 4));
    expect([outputsOf(result), result.loss]).toEqual([histories(1, 2), undefined]);
    expect(onAway.mock.calls).toEqual([["the page was closed or reloaded"]]);
    await expect(start()).rejects.toThrow("the page did not come back within 1 s (the page was closed or reloaded)");
  });

  it("that never stops ends the run", async () => {
    const { driver, start } = await driverOn({ mishapAt: () => "bad message" });
    expect(await driver.replay(lists(1, 1))).toEqual({ replies: [] });
    await expect(start()).rejects.toThrow("20 times in a row (the page sent a message that cannot be read)");
  });
});
