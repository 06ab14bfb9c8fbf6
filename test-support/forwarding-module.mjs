// A complete WebGL for the module target, with every method asynchronous: it forwards each call to Chromium.
import { CONTEXT_ATTRIBUTES } from "../dist/suite/adapters/webgl/context.js";
import { launchBrowser } from "../dist/suite/adapters/webgl/launch.js";

const { browser } = await launchBrowser("chromium");
const page = await browser.newPage();
await page.evaluate("globalThis.objects = []");

/** Runs in the page. Objects travel as indices into `objects`, and typed arrays as a type and numbers. */
function callInPage(owner, method, packed) {
  const args = packed.map((arg) => (arg?.view ? globalThis[arg.view].from(arg.items) : (objects[arg?.index] ?? arg)));
  const result = objects[owner][method](...args);
  if (method === "readPixels") return { value: [...args.at(-1)] };
  if (typeof result !== "object" || result === null) return { value: result };
  if (Symbol.iterator in result) return { value: [...result] };
  const methods = [];
  for (const name in result) if (typeof result[name] === "function") methods.push(name);
  return { index: objects.push(result) - 1, methods };
}

function pack(arg) {
  if (ArrayBuffer.isView(arg)) return { view: arg.constructor.name, items: [...arg] };
  return arg?.index === undefined ? arg : { index: arg.index };
}

function standIn(index, methods) {
  const forward = async (method, args) => {
    const result = await page.evaluate(callInPage, index, method, args.map(pack));
    if (method === "readPixels") return args.at(-1).set(result.value);
    return result.methods ? standIn(result.index, result.methods) : result.value;
  };
  return { index, ...Object.fromEntries(methods.map((method) => [method, (...args) => forward(method, args)])) };
}

export default async function createContext({ api, width, height }) {
  const canvas = await page.evaluate(
    (size) => objects.push(Object.assign(document.createElement("canvas"), size)) - 1,
    { width, height },
  );
  return standIn(canvas, ["getContext"]).getContext(api === "webgl-2" ? "webgl2" : "webgl", CONTEXT_ATTRIBUTES);
}
