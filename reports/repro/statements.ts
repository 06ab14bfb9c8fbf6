import type { Value } from "../../oracle/gl/enums.js";
import type { Vec4 } from "../../oracle/math.js";
import type { ErrorCode } from "../../oracle/state/outcome.js";
import type { Answer } from "../../oracle/state/queries.js";
import type { Call } from "../../suite/adapters/adapter.js";
import type { channelType } from "../../suite/lowering/geometry.js";
import type { PixelBounds } from "./pixel-bounds.js";

export type ChannelType = ReturnType<typeof channelType>;

/** One thing that a repro does, in no particular language. Queries and pixels leave four values for the next check. */
export type Statement =
  | { readonly is: "comment"; readonly text: string }
  | { readonly is: "gap" }
  | { readonly is: "call"; readonly call: Call }
  | { readonly is: "program"; readonly slot: number; readonly vertex: string; readonly fragment: string }
  /** Without a call, it writes nothing. */
  | { readonly is: "query"; readonly call?: Call }
  /** `call` is the run's glReadPixels, which starts at the origin and is as wide as the window. */
  | { readonly is: "read"; readonly call: Call }
  /** One of the pixels that were read. `channels` says where its red, green, blue and alpha are. */
  | {
      readonly is: "pixel";
      readonly x: number;
      readonly y: number;
      readonly channels: Vec4;
      readonly type: ChannelType;
    }
  | { readonly is: "clearErrors" }
  | { readonly is: "expectError"; readonly what: string; readonly codes: readonly ErrorCode[] }
  | { readonly is: "expectAnswer"; readonly what: string; readonly pname: Value; readonly answers: readonly Answer[] }
  | { readonly is: "expectColor"; readonly what: string; readonly golden: Vec4; readonly bounds: PixelBounds }
  /** Stores the answer under a number, for `expectKept` to compare a later one with. */
  | { readonly is: "keep"; readonly place: number }
  | { readonly is: "expectKept"; readonly what: string; readonly pname: Value; readonly place: number };
