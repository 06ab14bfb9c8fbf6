// Tests the npm package `webgl2`, a WebGL 2 in WebAssembly:
//   npx texproof run --target module --module examples/webgl2.mjs --api webgl-2
import { webGL2 } from "webgl2";

export default function createContext({ api, width, height }) {
  if (api !== "webgl-2") throw new Error("webgl2 implements only WebGL 2");
  return webGL2({ size: { width, height } });
}
