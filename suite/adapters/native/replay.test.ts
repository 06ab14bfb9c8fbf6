import { expect, it } from "vitest";
import { GL_FUNCTIONS } from "../gl-functions.js";
import { nativeReplayer } from "./replay.js";

it("names each missing function, and keeps the outputs in step", () => {
  const replayer = nativeReplayer(() => null);
  const { outputs, problems } = replayer.replay([["glEnable", 0], ["glGetError"], ["glNotInTheTable"]]);
  expect(replayer.missing).toEqual(Object.keys(GL_FUNCTIONS));
  expect(outputs).toEqual([null]);
  expect(problems).toMatchObject([0, 1, 2].map((call) => ({ call, kind: "missing" })));
});

it("reads through a stand-in for glReadPixels, and goes on when it throws", () => {
  const replayer = nativeReplayer(() => null, {
    readPixels(x, y, width, _height, _format, _type, out) {
      if (width === 0) throw new Error("no frame");
      out.set([x, y]);
    },
  });
  const { outputs, problems } = replayer.replay([0, 1].map((width) => ["glReadPixels", 5, 6, width, 1, 0, 0, 4]));
  expect(replayer.missing).not.toContain("glReadPixels");
  expect(outputs).toEqual([null, Uint8Array.of(5, 6, 0, 0)]);
  expect(problems).toEqual([{ call: 0, kind: "threw", message: "glReadPixels: no frame" }]);
});
