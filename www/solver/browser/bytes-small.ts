// The module's bytes for scripts that others embed, where size counts most.

import payload from "../../generated/payload";
import { fromBase64 } from "./base64";
import { unpack } from "./lzma";
import { joinStreams } from "./streams";

export const moduleBytes = async () => joinStreams(await unpack(fromBase64(payload)));
