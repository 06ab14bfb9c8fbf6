// Prints GL_RENDERER of a native target and API, or fails.
import { apiNamed } from "../dist/oracle/gl/apis.js";
import { openEgl } from "../dist/suite/adapters/native/egl.js";
import { openOsmesa } from "../dist/suite/adapters/native/osmesa.js";

const [target, api] = process.argv.slice(2);
const adapter = await { egl: openEgl, osmesa: openOsmesa }[target]({ target, api: apiNamed(api) });
for await (const { outputs } of adapter.replay([[["glGetString", 0x1f01]]])) console.log(outputs[0]);
