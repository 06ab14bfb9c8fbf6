// Your WebGL, for `texproof run --target module`. See texproof's docs/adapters/webgl.md.

// `api` is "webgl-1" or "webgl-2". Throw to refuse it. The function may be async.
export default function createContext({ api, width, height }) {
  // Import your implementation, and return its context in place of this line.
  throw new Error(`createContext is not filled in yet: it should return a ${width} x ${height} ${api} context`);
}
